namespace Dirnotes.Core.Values;

/// <summary>The database's record of one inode, with the entries that were written to it.</summary>
/// <param name="Id">Negative for a record that is only worked out from the <c>dirnotes</c> table, and not stored yet.</param>
/// <param name="Name">Its last known path, under which its rows stand in that table.</param>
internal sealed record KnownFile(long Id, BytePath Name)
{
    /// <summary>Null when only its name is known, as for the Python tools' rows.</summary>
    public Volume? Volume { get; init; }

    /// <summary>Its number, or where those mean nothing, a hash of size and time. 0 when no file can be it.</summary>
    public ulong Inode { get; init; }

    public long Birth { get; init; }

    /// <summary>The identity of its directory, or 0.</summary>
    public long Folder { get; init; }

    public FileKind Kind { get; init; }

    public ulong Links { get; init; }

    public long? Size { get; init; }

    /// <summary>In nanoseconds.</summary>
    public long? Modified { get; init; }

    /// <summary>A hash of its content. Null when it is empty, a directory, or unreadable.</summary>
    public long? Sample { get; init; }

    /// <summary>When it first had a note, in nanoseconds. A file that was born earlier is no save or copy of it.</summary>
    public long Since { get; init; }

    public Standing OfNote { get; init; }

    public Standing OfTags { get; init; } = Standing.Empty;

    /// <summary>While the homes agree on its note, the id of that entry, if it is this record's and follows all others.</summary>
    public long? Newest { get; init; }

    /// <summary>The record that carries this one's history on, as after an editor's save. It has the same name.</summary>
    public long? ContinuedBy { get; init; }

    /// <summary>Whether another file has taken its name, so that whatever comes there next is no save of this one.</summary>
    public bool HasLeft { get; init; }

    /// <summary>Of both fields, in no order.</summary>
    public IReadOnlyList<Entry> Entries { get; init; } = [];

    public bool IsStored => Id > 0;

    public bool IsNameOnly => Volume is null;

    /// <summary>In nanoseconds. A file that was born earlier is no save of it.</summary>
    public long EarliestSave => Math.Max(Since, Birth);

    /// <summary>Whether it is the last in its line, and no other file is known to have taken its name.</summary>
    public bool HasItsName => ContinuedBy is null && !HasLeft;

    public Standing Of(Field kind) => kind == Field.Note ? OfNote : OfTags;

    public KnownFile With(Field kind, Standing standing) =>
        kind == Field.Note ? this with { OfNote = standing } : this with { OfTags = standing };

    /// <summary>The same record, once its history may have changed.</summary>
    public KnownFile Unsure() => this with { OfNote = OfNote.Unsure, OfTags = OfTags.Unsure };

    public IReadOnlyList<Entry> EntriesOf(Field kind)
    {
        int count = 0;
        for (int i = 0; i < Entries.Count; i++)
        {
            count += Entries[i].Field == kind ? 1 : 0;
        }

        return count == Entries.Count ? Entries
            : count == 0 ? []
            : Entries.Where(entry => entry.Field == kind).ToList();
    }

    /// <summary>Whether a file has the recorded size and time. The Python tools kept whole seconds.</summary>
    public bool Resembles(FileStatus file) => file.Size == Size && file.Modified.Seconds == Modified / 1_000_000_000;

    /// <summary>False when only one of the two is a directory.</summary>
    public bool MayBeOfKind(FileStatus file) => IsNameOnly || file.IsDirectory == (Kind == FileKind.Directory);

    public bool IsUnchanged(FileStatus file) => file.Size == Size && file.Modified.InNanoseconds == Modified;

    /// <summary>This record and all that it continues, the earliest first.</summary>
    /// <param name="namesakes">Every record of its name.</param>
    public List<KnownFile> Line(IReadOnlyList<KnownFile> namesakes)
    {
        List<KnownFile> line = [this];
        for (int i = 0; i < line.Count && namesakes.Count > 1; i++)
        {
            line.AddRange(namesakes.Where(other => other.ContinuedBy == line[i].Id && other.Id != Id));
        }

        line.Reverse();
        return line;
    }

    /// <summary>The UTC of the latest entry in some records.</summary>
    public static long LastWritten(List<KnownFile> records) =>
        records.SelectMany(record => record.Entries).Max(entry => (long?)entry.ListedUtc) ?? long.MinValue;

    /// <summary>Within one second, what was recorded first comes first.</summary>
    public static History HistoryOf(List<KnownFile> records, Field kind = Field.Note) =>
        records switch
        {
            [] => History.Empty,
            [KnownFile only] => History.Of(only.EntriesOf(kind)),
            _ => History.Of([
                .. records
                    .OrderBy(record => record.Since == 0 ? long.MaxValue : record.Since)
                    .ThenBy(record => record.Since == 0 ? 0 : record.Id)
                    .Select(record => record.EntriesOf(kind)),
            ]),
        };
}
