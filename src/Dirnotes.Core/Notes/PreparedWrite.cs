using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// The write lock, with some files examined and their identities stored. Text that only an attribute held has been
/// committed to the history, so that not even a crash halfway through the write can lose it.
/// </summary>
internal sealed class PreparedWrite : IDisposable
{
    private bool hasRescued;
    private bool hasSeparated;

    private PreparedWrite(Transaction? tables, DatabaseUpdate? update) => (Tables, Update) = (tables, update);

    /// <summary>Null, as is <see cref="Update"/>, when the database cannot be written.</summary>
    public Transaction? Tables { get; }

    public DatabaseUpdate? Update { get; }

    public List<NotedFile> Files { get; private init; } = [];

    /// <summary>The same files as a read would have shown them, which is what an edit builds on.</summary>
    public List<NotedFile> AsFound { get; private init; } = [];

    public static PreparedWrite Begin(
        Notebook notebook,
        List<LocatedFile> files,
        Depth depth = Depth.Note,
        Field kind = Field.Note
    )
    {
        List<NotedFile>? earlier = null;
        while (true)
        {
            Transaction tables = notebook.Database.BeginWrite();
            try
            {
                DiskView disk = new(notebook.Variables);
                PreparedWrite write = new(tables, new DatabaseUpdate(notebook, tables, disk));
                write.Examine(notebook, files, new NoteLookup(notebook, tables, disk, depth), kind, earlier);
                if (!write.MustLookAgain(isFirstLook: earlier is null))
                {
                    return write;
                }

                write.Commit();
                earlier = write.AsFound;
            }
            catch
            {
                tables.Dispose();
                throw;
            }
        }
    }

    /// <summary>
    /// Begins a write. If the database cannot be written, this method returns the failure and still examines the files
    /// as far as a read can.
    /// </summary>
    public static PreparedWrite BeginOrRead(
        Notebook notebook,
        List<LocatedFile> files,
        Depth depth,
        Field kind,
        out Failure? failure
    )
    {
        PreparedWrite? write = null;
        failure = Failure.Of(() => write = Begin(notebook, files, depth, kind));
        if (write is not null)
        {
            return write;
        }

        List<NotedFile> noted;
        try
        {
            using Transaction? tables = notebook.Database.BeginRead();
            noted = files.ConvertAll(new NoteLookup(notebook, tables, new DiskView(notebook.Variables)).Examine);
        }
        catch (Failure)
        {
            noted = files.ConvertAll(file => NoteLookup.WithoutDatabase(file, notebook.ReadBoth(file, signed: true)));
        }

        noted = noted.ConvertAll(file => file.In(kind));
        return new PreparedWrite(null, null) { Files = noted, AsFound = noted };
    }

    public void Commit() => Update!.Commit();

    public void Dispose() => Tables?.Dispose();

    /// <summary>
    /// Whether to commit and examine the files again. Text rescued from an attribute must be committed before it is
    /// overwritten. Also, reversing a wrongly assumed save changes the history of a second file, which may be among the
    /// files of this write.
    /// </summary>
    private bool MustLookAgain(bool isFirstLook) => hasRescued || (hasSeparated && isFirstLook && Files.Count > 1);

    private void Examine(
        Notebook notebook,
        List<LocatedFile> files,
        NoteLookup lookup,
        Field kind,
        List<NotedFile>? earlier
    )
    {
        foreach (AttributeReading attribute in files.MapInParallel(file => notebook.ReadBoth(file)))
        {
            NotedFile found = lookup.Examine(files[Files.Count], attribute).In(kind);

            // Rescuing a text makes it the newest entry, which must not change what an append builds on.
            bool wasRescued =
                earlier?[Files.Count].State is { HasNews: true } first
                && !found.State.Differs
                && first.InAttributes?.Text == found.State.InAttributes?.Text;
            AsFound.Add(wasRescued ? earlier![Files.Count] : found);
            // Settling forgets the `.ahead` mark of a write that the database missed, but this write must still remove
            // it.
            Circumstances circumstances = found.Mark is null ? AsFound[^1].Circumstances : found.Circumstances;
            Files.Add(Settled(found) with { Circumstances = circumstances });
        }
    }

    private NotedFile Settled(NotedFile file)
    {
        if (file.HasVanished || file.Identity is not { } identity || !(file.HasNews || identity.IsStale))
        {
            return file;
        }

        hasRescued |= file.State is { HasNews: true, InAttributes: not null };
        hasSeparated |= identity.Known is { IsPart: true };
        return Update!.Settle(file);
    }
}
