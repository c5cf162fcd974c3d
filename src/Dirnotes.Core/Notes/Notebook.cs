using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Both homes of a user's notes, for as long as a command or a browser runs.</summary>
internal sealed class Notebook(Settings settings, Variables variables, IReporter reporter, TimeSpan? patience = null)
    : IDisposable
{
    private string? lastComplaint;

    public Settings Settings => settings;

    public Variables Variables => variables;

    public IReporter Reporter => reporter;

    public Database Database =>
        field ??= new(settings.Database, () => new RowOwners(Attributes, variables), reporter)
        {
            Patience = patience ?? TimeSpan.FromSeconds(10),
        };

    /// <summary>Null for a notebook that knows nothing of synced folders' logs.</summary>
    public IFolderLogs? Logs { get; set; }

    public AttributeHome Attributes { get; } = new(settings.Attribute);

    /// <summary>
    /// The attribute for tags. If the user has configured Dolphin's tag attribute to hold notes, tags go in a different
    /// attribute.
    /// </summary>
    private AttributeHome TagAttributes =>
        field ??= new(
            AttributeHome.TagsName + (settings.Attribute == AttributeHome.TagsName ? ".dirnotes" : ""),
            Field.Tags
        );

    /// <summary>Null when there is no database to miss a write.</summary>
    public MissedWrites? MissedWrites => settings.Database is { } path ? new(path, variables) : null;

    /// <summary>Whether any read has had to do without the database.</summary>
    public bool MissedDatabase { get; private set; }

    public string Author
    {
        get => field ??= Host.InvokingUser(variables);
        set;
    }

    /// <summary>
    /// Collects the files whose attributes could not be written. They are reported when the notebook is disposed.
    /// </summary>
    public DatabaseOnlyFiles DatabaseOnly { get; } = new(reporter);

    /// <summary>
    /// Fails if there is no path for a database. Commands that cannot work from attributes alone call this method.
    /// </summary>
    public void RequireDatabase() => _ = settings.Database ?? throw Database.Homeless();

    public NoteState Read(LocatedFile file) => new NoteReader(this).Read([file], Details.Signature)[0].State;

    /// <summary>
    /// A read of one file should not cost a call for every file beside it, so it gives up sooner than a write or a
    /// repair when it looks for a file that only the Python tools have recorded.
    /// </summary>
    public DiskView NewDiskViewForReading() => new(variables) { MostFilesForPathOnly = 1_000 };

    public AttributeHome AttributesOf(Field kind) => kind == Field.Note ? Attributes : TagAttributes;

    /// <summary>Reads a file's note and its tags.</summary>
    public AttributeReading ReadBoth(
        BytePath path,
        FileKind kind,
        bool signed = false,
        Likely likely = Likely.Anything
    ) => Attributes.ReadWith(TagAttributes, path, kind, signed, likely);

    public AttributeReading ReadBoth(LocatedFile file, bool signed = false) =>
        ReadBoth(file.Path, file.Status.Kind, signed);

    /// <summary>Reads a file's note, with its author and date, and its tags.</summary>
    public AttributeReading ReadBoth(PinnedFile file) =>
        Attributes.Read(file, signed: true) with
        {
            Tags = TagAttributes.Read(file),
        };

    /// <summary>Pins the inode that is at a file's path now. Null when there is none.</summary>
    public PinnedFile? PinCurrent(LocatedFile file) => PinnedFile.At(file, mayOpen: !Database.Is(file));

    /// <summary>
    /// Pins the very inode that a file's status describes. Null when its path leads elsewhere by now.
    /// </summary>
    public PinnedFile? Pin(LocatedFile file) => PinnedFile.Exactly(file, mayOpen: !Database.Is(file));

    /// <summary>Reads as much as a listing needs.</summary>
    public AttributeReading ReadAttributes(
        BytePath path,
        FileKind kind,
        Details details,
        Likely likely = Likely.Anything
    ) =>
        details.HasFlag(Details.Tags)
            ? ReadBoth(path, kind, details.HasFlag(Details.Signature), likely)
            : Attributes.Read(path, kind, details.HasFlag(Details.Signature));

    /// <summary>Runs a read with the tables, or with null when there are none.</summary>
    /// <param name="without">What to answer when the database fails, which is reported once.</param>
    public T Reading<T>(Func<Transaction?, T> read, Func<T> without)
    {
        try
        {
            using Transaction? tables = Database.BeginRead();
            T result = read(tables);
            lastComplaint = null;
            return result;
        }
        catch (Failure failure)
        {
            MissedDatabase = true;
            if (lastComplaint != failure.Message)
            {
                lastComplaint = failure.Message;
                reporter.Warn($"reading attributes only: {failure.Message}");
            }

            return without();
        }
    }

    /// <summary>Ends a command. What it has written in a joined folder is in that folder's log afterwards.</summary>
    public void Dispose()
    {
        DatabaseOnly.Report();
        if (Database.HasUnsent)
        {
            Logs?.Publish();
        }

        Database.Dispose();
    }
}
