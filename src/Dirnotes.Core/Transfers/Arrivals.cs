using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Transfers;

/// <summary>How a history gets to a file that has arrived.</summary>
internal enum Carriage
{
    /// <summary>Its identity is the source's known file.</summary>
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

    /// <summary>Whether one of those lies on a drive without attributes, and outside any synced folder.</summary>
    public bool NeedsSync { get; private set; }

    /// <summary>A file that we have just made, and that is therefore no save of whatever had its name.</summary>
    public Identity? Newcomer(BytePath key) =>
        disk.Describe(LocatedFile.At(key)) is { } file ? new Identity(file) { Namesakes = tables.FilesAt(key) } : null;

    /// <summary>A file that was identified under its old name, under its new one.</summary>
    public Identity? Renamed(Identity identity, BytePath key) =>
        Newcomer(key) is { } now
            ? identity with
            {
                DiskFile = now.DiskFile,
                Name = identity.Name == identity.DiskFile.Key ? key : identity.Name,
                Namesakes = now.Namesakes.FindAll(namesake => !identity.Includes(namesake.Latest.Id)),
            }
            : null;

    /// <summary>Gives a file the note and tags that its source showed. What it has overwritten stays in its history.</summary>
    /// <param name="source">Null for one that had nothing.</param>
    /// <param name="isMerged">For a directory that was there before. It keeps a field in which the source shows nothing.</param>
    public void Record(Identity? identity, NotedFile? source, Carriage carriage, bool isMerged = false)
    {
        // A file that has been replaced again already is left for a repair.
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

        // Without a row of its own, the Python tools would show it the note of the last file with its name.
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

    /// <summary>The destination may take a note that the source's filesystem could not.</summary>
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
