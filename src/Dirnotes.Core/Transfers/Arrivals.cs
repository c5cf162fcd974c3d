using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Transfers;

/// <summary>How a history gets to a file that has arrived.</summary>
internal enum Carriage
{
    /// <summary>The destination is the same known file as the source, so no entries are copied.</summary>
    Moved,

    /// <summary>The entries are copied, since a hard link of the moved file stays behind.</summary>
    Duplicated,

    /// <summary>The entries are copied, which adds a note that an undo can take back.</summary>
    Copied,
}

/// <summary>Records the files that a copy or move has put in place, within one write transaction.</summary>
/// <param name="overwritten">By path, the latest versions of the files that were replaced.</param>
internal sealed class Arrivals(
    Notebook notebook,
    Transaction tables,
    Dictionary<BytePath, VersionId> overwritten,
    DiskView disk
)
{
    private readonly Operation operation = new(notebook.Author);

    public DatabaseUpdate Update { get; } = new(notebook, tables, disk) { IsCopying = true };

    public NoteLookup Lookup { get; } = new(notebook, tables, disk);

    /// <summary>The files whose note or tags the destination could not take as attributes.</summary>
    public HashSet<BytePath> InDatabaseOnly { get; } = [];

    /// <summary>
    /// Whether a file in <see cref="InDatabaseOnly"/> is on a drive without attributes, and outside any synced folder.
    /// </summary>
    public bool NeedsSync { get; private set; }

    /// <summary>
    /// The identity of a file that this command has just created. Such a file cannot be a save of the file that had its
    /// path before.
    /// </summary>
    public Identity? Newcomer(BytePath key) =>
        disk.Describe(LocatedFile.At(key)) is { } file ? new Identity(file) { Namesakes = tables.FilesAt(key) } : null;

    /// <summary>Updates an identity that was found under a file's old path to the file's new path.</summary>
    public Identity? Renamed(Identity identity, BytePath key) =>
        Newcomer(key) is { } now
            ? identity with
            {
                DiskFile = now.DiskFile,
                Name = identity.Name == identity.DiskFile.Key ? key : identity.Name,
                Namesakes = now.Namesakes.FindAll(namesake => !identity.Includes(namesake.Latest.Id)),
            }
            : null;

    /// <summary>
    /// Gives a file the note and tags that its source showed. If the file has overwritten another, the overwritten
    /// file's entries stay in the history.
    /// </summary>
    /// <param name="source">Null when the source had no note, tags or history.</param>
    /// <param name="isMerged">
    /// True for an existing directory that was merged into. The directory keeps its own note or tags where the source
    /// has none.
    /// </param>
    public void Record(Identity? identity, NotedFile? source, Carriage carriage, bool isMerged = false)
    {
        // If another program has already replaced or removed the file, the case is left for a repair.
        using PinnedFile? pinned = identity is null ? null : notebook.Pin(identity.DiskFile.File);
        if (identity is null || pinned is null)
        {
            return;
        }

        if (
            overwritten.TryGetValue(identity.DiskFile.Key, out VersionId version)
            && identity.Namesakes.Find(namesake => namesake.Latest.Id == version) is { } replaced
        )
        {
            identity = identity.With(replaced);
        }

        NotedFile noted = Lookup.Compare(pinned, identity);
        List<Recording> fields = [];
        foreach (Field kind in Fields.Both)
        {
            NotedFile arrived = noted.In(kind);
            Note? wanted = source?.In(kind).State.Shown(notebook.Settings.Preferred);
            if (isMerged && wanted is null)
            {
                continue;
            }

            List<Entry> entries = EntriesFor(arrived, source?.In(kind), wanted, carriage);
            if (entries.Count > 0 || arrived.History.Newest is not null)
            {
                fields.Add(new Recording(arrived, Observe(arrived, wanted, pinned), entries));
            }
        }

        if (fields.Count > 0)
        {
            Update.Record(fields);
        }
    }

    private List<Entry> EntriesFor(NotedFile arrived, NotedFile? source, Note? wanted, Carriage carriage)
    {
        IEnumerable<Entry> copied = carriage == Carriage.Moved ? [] : source?.History.Entries ?? [];
        Entry[] news = source is { State: { HasNews: true } or { Entry: not null } } ? [source.News()] : [];
        HashSet<EntryId> ids = [.. arrived.History.Entries.Select(entry => entry.Id)];
        List<Entry> entries = [.. copied.Concat(news).Where(entry => ids.Add(entry.Id))];
        History history = arrived.History.With(entries);

        // The Python tools look notes up by path. Unless the new file gets a row of its own, they would show the note
        // of the previous file at that path.
        bool wouldInherit =
            arrived.Field == Field.Note
            && history.Newest is null
            && arrived.Identity!.Namesakes.Exists(namesake => namesake.Notes.Newest is not null);
        if (history.Note?.Text != wanted?.Text || history.IsTied || wouldInherit)
        {
            entries.Add(operation.EntryFor(wanted ?? new Note(""), history, arrived.Field));
        }

        return entries.ConvertAll(entry =>
            carriage == Carriage.Copied ? operation.Own(entry, tables) : entry with { Operation = null }
        );
    }

    /// <summary>
    /// Reports what the destination's attribute holds. A missing note is written first, because the destination may
    /// accept a note that the source's filesystem could not hold.
    /// </summary>
    private Observation Observe(NotedFile noted, Note? wanted, PinnedFile pinned)
    {
        string? held = noted.State.InAttributes?.Text;
        if (held is not null || wanted is null)
        {
            return Update.Observe(
                noted,
                held,
                held == wanted?.Text ? AttributeAnswer.Took : AttributeAnswer.Missed,
                pinned
            );
        }

        string? refusal = notebook.AttributesOf(noted.Field).Write(pinned, wanted);
        if (refusal is not null && noted.Identity!.OwnVersion is null)
        {
            InDatabaseOnly.Add(noted.File.Key);
            bool isOnPlainDrive = !noted.HasAttributes && AttributeHome.CanHold(noted.File.Status.Kind);
            NeedsSync |= isOnPlainDrive && !disk.IsSynced(noted.Identity.DiskFile);
        }
        return Update.Observe(noted, wanted, refusal, pinned);
    }
}
