using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>What the database expects of a file that nothing has happened to.</summary>
/// <param name="Note">The <see cref="Fingerprint"/> of its note. <paramref name="Tags"/> is that of its tags.</param>
/// <param name="Token">Its <see cref="KnownFile.Token"/>, or 0 if a repair has to look at the file in any case.</param>
internal sealed record Expectation(long Id, long Note, long Tags, long Token);

/// <summary>What a listing or a search needs of a known file, without its entries.</summary>
/// <param name="Folder">The id of the synced folder whose logs have the file, or 0.</param>
internal sealed record FileOutline(BytePath Path, FileKind Kind, ulong Inode, long Folder, Expectation Expected);

/// <summary>
/// Loads and stores known files. Within a transaction, each file is one object, so a change to it is seen by every
/// later lookup that finds it. Lookups go by what is stored, and a file is stored by the first
/// <see cref="Flush"/> after its <see cref="Save"/>.
/// </summary>
internal sealed class FileTable(Connection connection, Tables tables)
{
    private const string Columns =
        "marks, token, note, tags, uid, dir, name, inode, birth, kind, links, size, modified, sample, since, "
        + "folder, place, step, has_left, logged_sample";
    private const string Values = "?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?";
    private const string Select = $"SELECT id, {Columns} FROM dirnotes_files";
    private const string SelectOutline =
        "SELECT dir, name, kind, inode, folder, id, note, tags, marks, token FROM dirnotes_files";

    /// <summary>No value has this hash, so a listing looks at a file in conflict more closely.</summary>
    private const long InConflict = 1;

    private readonly Dictionary<long, KnownFile> loaded = [];
    private readonly HashSet<KnownFile> isSaved = [];
    private readonly EntryTable entries = new(connection);

    // Ids start at a random number, so that no two machines choose the same. They then count upwards, so that one
    // job's rows lie together in the index.
    private long lastUid;

    /// <summary>The files that the next <see cref="Flush"/> stores.</summary>
    public List<KnownFile> Saved { get; } = [];

    public long NewUid() => lastUid = lastUid == 0 ? Random.Shared.NextInt64(1, long.MaxValue / 2) : lastUid + 1;

    public KnownFile? Get(long id) =>
        loaded.GetValueOrDefault(id) ?? connection.Query($"{Select} WHERE id = ?").With(id).First(Read);

    public List<KnownFile> Get(IEnumerable<long> ids) => [.. ids.Select(Get).OfType<KnownFile>()];

    public List<KnownFile> In(DirectoryRow directory, ReadOnlySpan<byte> name) =>
        connection.Query($"{Select} WHERE dir = ? AND name = ?").With(directory.Id).With(name).All(Read);

    /// <summary>The files that are recorded under exactly this path, on any volume.</summary>
    public List<KnownFile> At(BytePath path) =>
        [.. tables.Directories.At(path.Parent).SelectMany(directory => In(directory, path.Name))];

    /// <summary>The files with an inode number, on any volume.</summary>
    public List<KnownFile> WithInode(ulong inode) =>
        connection.Query($"{Select} WHERE inode = ?").With((long)inode).All(Read);

    /// <summary>
    /// The files that have an id, or had it before a merge. Each clone of a synced folder has its own rows, with the
    /// same ids.
    /// </summary>
    public List<KnownFile> WithUid(long uid) =>
        connection
            .Query(
                $"{Select} WHERE uid = ?1 UNION ALL {Select} WHERE (uid, folder) IN (SELECT uid, folder "
                    + "FROM dirnotes_former WHERE key = ?1)"
            )
            .With(uid)
            .All(Read);

    /// <summary>Whether any file with an id has pruned an entry.</summary>
    public bool HasPruned(long uid, EntryId entry) =>
        connection
            .Query(
                """
                SELECT 1 FROM dirnotes_entries WHERE id = ?2 AND state & ?3 = ?3 AND file IN
                    (SELECT +id FROM dirnotes_files WHERE uid IN (SELECT ?1 UNION SELECT uid
                        FROM dirnotes_former WHERE key = ?1))
                """
            )
            .With(uid)
            .With(entry.Value)
            .With((long)EntryState.Pruned)
            .Any();

    /// <summary>
    /// Some of the files with a content. Thousands of files may share one, and two are enough for a doubt.
    /// </summary>
    public List<KnownFile> WithContent(long size, long sample) =>
        connection.Query($"{Select} WHERE size = ? AND sample = ? LIMIT 20").With(size).With(sample).All(Read);

    /// <summary>The ids of the files with a content of one size.</summary>
    public IEnumerable<long> WithSize(long size) =>
        connection
            .Query("SELECT id FROM dirnotes_files WHERE size = ? AND sample NOTNULL")
            .With(size)
            .Each(row => row.Number(0));

    /// <summary>The files that a folder's logs have at a place, and that have not been seen there.</summary>
    public List<KnownFile> AwaitedAt(long folder, BytePath place) =>
        connection
            .Query($"{Select} INDEXED BY dirnotes_files_pending WHERE {Schema.IsPending} AND folder = ? AND place = ?")
            .With(folder)
            .With(place)
            .All(Read)
            .FindAll(file => file.Has(Marks.Awaited));

    /// <summary>Whether any file is awaited beneath a place. <c>.</c> stands for the whole folder.</summary>
    public bool IsAwaitedBeneath(long folder, BytePath place) =>
        connection
            .Query(
                $"SELECT 1 FROM dirnotes_files INDEXED BY dirnotes_files_pending WHERE {Schema.IsPending} "
                    + "AND marks & ?1 AND folder = ?2 AND place BETWEEN ?3 AND ?3 || x'ff'"
            )
            .With((long)Marks.Awaited)
            .With(folder)
            .With(place == BytePath.Current ? [] : place.Bytes)
            .Any();

    /// <summary>
    /// The ids of a folder's files that are awaited, fresh or due, and have all of some marks and none of others.
    /// </summary>
    public List<long> Pending(long folder, Marks marks, Marks without = Marks.None) =>
        connection
            .Query(
                $"SELECT id FROM dirnotes_files INDEXED BY dirnotes_files_pending WHERE {Schema.IsPending} "
                    + "AND folder = ?1 AND marks & (?2 | ?3) = ?2"
            )
            .With(folder)
            .With((long)marks)
            .With((long)without)
            .Numbers();

    /// <summary>How many files a folder's logs have that were never seen here.</summary>
    public int CountAbsent(long folder) =>
        (int)
            connection
                .Query(
                    "SELECT count(*) FROM dirnotes_files INDEXED BY dirnotes_files_pending "
                        + $"WHERE {Schema.IsPending} AND folder = ? AND marks & ? AND dir ISNULL"
                )
                .With(folder)
                .With((long)Marks.Awaited)
                .Number();

    /// <summary>The ids of the files that are recorded at a path or beneath it.</summary>
    /// <param name="isShallow">Whether to leave out the files in subdirectories.</param>
    public List<long> Within(BytePath root, bool isShallow = false) =>
        connection
            .Query(
                $"""
                SELECT id FROM dirnotes_files WHERE dir IN (SELECT +id FROM dirnotes_dirs
                    WHERE {DirectoryTable.Within} AND (path = ?1 OR NOT ?4))
                UNION SELECT id FROM dirnotes_files WHERE dir IN (SELECT +id FROM dirnotes_dirs WHERE path = ?2)
                    AND name = ?3
                """
            )
            .With(root)
            .With(root.Parent)
            .With(root.Name)
            .With(isShallow ? 1 : 0)
            .Numbers();

    /// <summary>The ids of all the files that a folder's logs have, whether or not they are here.</summary>
    public List<long> InFolder(long folder) =>
        connection.Query("SELECT id FROM dirnotes_files WHERE folder = ?").With(folder).Numbers();

    /// <summary>The recorded paths of the files beneath a directory that have a note.</summary>
    public IEnumerable<BytePath> NotedBeneath(BytePath root) =>
        connection
            .Query(
                "SELECT path, name FROM dirnotes_dirs CROSS JOIN dirnotes_files ON dir = +dirnotes_dirs.id "
                    + $"WHERE {DirectoryTable.Within} AND note"
            )
            .With(root)
            .Each(row => row.Path(0).Join(row.Bytes(1)));

    public List<FileOutline> OutlinesIn(DirectoryRow directory) =>
        connection.Query($"{SelectOutline} WHERE dir = ?").With(directory.Id).All(ReadOutline);

    /// <summary>Null for a file that has never been seen here.</summary>
    public FileOutline? OutlineOf(long id) =>
        connection.Query($"{SelectOutline} WHERE id = ? AND dir NOTNULL").With(id).First(ReadOutline);

    /// <summary>
    /// A set with those of some inode numbers that any file has, and with other known ones. The numbers of one
    /// directory are mostly close together, so each query reads a stretch of the index, which answers for many of them.
    /// </summary>
    public HashSet<long> KnownInodes(IEnumerable<ulong> inodes)
    {
        const int Stretch = 32;
        HashSet<long> known = [];
        long[] sorted = [.. inodes.Select(inode => (long)inode)];
        Array.Sort(sorted);
        long answered = long.MinValue;
        foreach (long inode in sorted.Where(inode => inode > answered))
        {
            List<long> next = connection
                .Query("SELECT inode FROM dirnotes_files WHERE inode >= ? ORDER BY inode LIMIT ?")
                .With(inode)
                .With(Stretch)
                .Numbers();
            known.UnionWith(next);
            answered = next.Count < Stretch ? long.MaxValue : next[^1];
        }

        return known;
    }

    public void Save(KnownFile file)
    {
        if (isSaved.Add(file))
        {
            Saved.Add(file);
        }
    }

    public void Delete(KnownFile file)
    {
        (file.Seen, file.Logged) = (null, null);
        Save(file);
    }

    /// <summary>
    /// Stores the saved files and their rows in the <c>dirnotes</c> table, and forgets all that is loaded.
    /// </summary>
    public void Flush()
    {
        HashSet<BytePath> left = [];
        HashSet<BytePath> unordered = [];
        Saved.ForEach(file => tables.Rows.Follow(file, unordered));
        foreach (KnownFile file in Saved)
        {
            Store(file);
            if (
                file.Stored?.Seen is { } before
                && (before.Path != file.Seen?.Path || before.Folder != file.Seen.Folder)
            )
            {
                left.Add(before.Path.Parent);
            }

            file.AsStored();
        }

        // Of several files under one path, the one that was seen last is likeliest to be there.
        foreach (KnownFile file in unordered.SelectMany(At).OrderBy(isSaved.Contains))
        {
            tables.Rows.RaiseNewest(file);
        }
        foreach (BytePath directory in left)
        {
            tables.Directories.Tidy(directory);
        }

        Saved.Clear();
        isSaved.Clear();
        loaded.Clear();
    }

    public void Confirm(IEnumerable<Receipt> receipts)
    {
        foreach (Receipt receipt in receipts)
        {
            connection
                .Query("UPDATE dirnotes_files SET marks = marks & ~? | ? WHERE uid = ? AND token = ?")
                .With((long)Marks.OfAttributes)
                .With((long)receipt.Marks)
                .With(receipt.File)
                .With(receipt.Token)
                .Run();
        }
    }

    private static long NoteColumn(KnownFile file) =>
        file.ListedPath is null ? 0
        : file is { Logged: not null, Notes.Rival: not null } ? InConflict
        : Fingerprint.Of(file.Notes.Note?.Text);

    private void Store(KnownFile file)
    {
        KnownFile? before = file.Stored;
        if (file is { Seen: null, Logged: null })
        {
            file.Entries = [];
            entries.Store(file);
            connection.Query("DELETE FROM dirnotes_files WHERE id = ?").With(file.Id).Run();
            tables.Search.Put(file.Id, null);
            return;
        }

        bool hasNewValues = before?.Notes.Newest?.Id != file.Notes.Newest?.Id || before?.Tags.Note != file.Tags.Note;
        if (
            hasNewValues
            || before?.ListedPath?.Name.SequenceEqual(file.ListedPath is { } path ? path.Name : []) != true
        )
        {
            file.Mark(Marks.Unindexed);
        }

        // The history has changed without the file in hand, so its attributes are behind.
        if (hasNewValues && file.Token == before?.Token)
        {
            (file.Token, file.Marks) = (0, file.Marks & ~Marks.OfAttributes);
        }

        if (before is null)
        {
            file.Id = BindAll(connection.Query($"INSERT INTO dirnotes_files ({Columns}) VALUES ({Values})"), file)
                .Insert();
        }
        else if (before.Uid != file.Uid || before.Seen != file.Seen || before.Logged != file.Logged)
        {
            BindAll(connection.Query($"UPDATE dirnotes_files SET ({Columns}) = ({Values}) WHERE id = ?"), file)
                .With(file.Id)
                .Run();
        }
        else if (before.Marks != file.Marks || before.Token != file.Token || before.Entries != file.Entries)
        {
            // SQLite rewrites the index of each column that a statement sets, changed or not.
            BindState(
                    connection.Query(
                        "UPDATE dirnotes_files SET (marks, token, note, tags) = (?, ?, ?, ?) WHERE id = ?"
                    ),
                    file
                )
                .With(file.Id)
                .Run();
        }

        entries.Store(file);
    }

    private static Statement BindState(Statement statement, KnownFile file) =>
        statement
            .With((long)file.Marks)
            .With(file.Token)
            .With(NoteColumn(file))
            .With(file.ListedPath is null ? null : file.Tags.Note?.Text);

    private Statement BindAll(Statement statement, KnownFile file)
    {
        (Sighting? seen, LoggedPlace? logged) = (file.Seen, file.Logged);
        return BindState(statement, file)
            .With(file.Uid)
            .With(seen is null ? null : tables.Directories.IdFor(seen))
            .With(seen is null ? [] : seen.Path.Name)
            .With((long?)seen?.Inode)
            .WithFileTime(seen?.Birth)
            .With((long?)seen?.Kind)
            .With((long?)seen?.Links)
            .With(seen?.Size)
            .WithFileTime(seen?.Modified)
            .With(seen?.Sample)
            .WithFileTime(seen?.Since)
            .With(logged?.Folder)
            .With(logged?.Place)
            .With(logged?.Step)
            .With(logged?.HasLeft == true ? 1 : 0)
            .With(logged?.Sample);
    }

    private FileOutline ReadOutline(Statement row)
    {
        const Marks Telling = Marks.Confirmed | Marks.Displaced | Marks.Lent | Marks.Awaited | Marks.Fresh;
        Marks marks = (Marks)row.Number(8) & Telling;
        long note = marks > Marks.Confirmed ? InConflict : row.Number(6);
        long tags = row.Bytes(7) is { IsEmpty: false } text ? Fingerprint.Of(text) : 0;
        return new(
            tables.Directories.Get(row.Number(0)).Path.Join(row.Bytes(1)),
            (FileKind)row.Number(2),
            (ulong)row.Number(3),
            row.Number(4),
            new(row.Number(5), note, tags, marks == Marks.Confirmed ? row.Number(9) : 0)
        );
    }

    private KnownFile Read(Statement row)
    {
        long id = row.Number(0);
        if (loaded.TryGetValue(id, out KnownFile? file))
        {
            return file;
        }

        file = new KnownFile
        {
            Id = id,
            Marks = (Marks)row.Number(1),
            Token = row.Number(2),
            Uid = row.Number(5),
            Seen = row.NumberOrNull(6) is long directory ? ReadSighting(row, tables.Directories.Get(directory)) : null,
            Logged = row.NumberOrNull(16) is long folder
                ? new(folder, row.Path(17), row.Number(18), row.Number(19) != 0, row.NumberOrNull(20))
                : null,
            Entries = entries.Of(id),
        };
        foreach (Receipt receipt in file.Has(Marks.Confirmed) ? [] : tables.Receipts)
        {
            file.Mark(
                receipt.Marks,
                isSet: file.Has(receipt.Marks) || (receipt.File == file.Uid && receipt.Token == file.Token)
            );
        }

        return loaded[id] = file.AsStored();
    }

    private static Sighting ReadSighting(Statement row, DirectoryRow directory) =>
        new(row.Bytes(7) is [(byte)'/'] ? BytePath.Root : directory.Path.Join(row.Bytes(7)))
        {
            Volume = directory.Volume,
            Folder = directory.Folder,
            Inode = (ulong?)row.NumberOrNull(8),
            Birth = row.FileTime(9),
            Kind = (FileKind)row.Number(10),
            Links = (ulong)row.Number(11),
            Size = row.NumberOrNull(12),
            Modified = row.FileTime(13),
            Sample = row.NumberOrNull(14),
            Since = row.FileTime(15),
        };
}
