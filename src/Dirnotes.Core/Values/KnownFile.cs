namespace Dirnotes.Core.Values;

/// <summary>What became of the newest note in the file's attributes. The numbers are stored.</summary>
internal enum AttributeAnswer
{
    Took = 0,

    /// <summary>They do not hold it, but may take it later: the file was read-only, say.</summary>
    Missed = 1,

    /// <summary>They turned it down though the file was writable, so asking again is no use.</summary>
    Refused = 2,

    /// <summary>They took it from a file that this one continues, and must give it up if that guess was wrong.</summary>
    Inherited = 3,
}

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

    /// <summary>A fingerprint of the text that its attribute held, which tells later which home has changed.</summary>
    public long Held { get; init; }

    public AttributeAnswer Answer { get; init; }

    /// <summary>A hash of its note, if both homes held that. It spares a listing the entries.</summary>
    public long? Agreed { get; init; }

    /// <summary>With <see cref="Agreed"/>, the id of that note's entry, if it is this record's and follows all others.</summary>
    public long? Newest { get; init; }

    /// <summary>The record that carries this one's history on, as after an editor's save. It has the same name.</summary>
    public long? ContinuedBy { get; init; }

    /// <summary>Whether another file has taken its name, so that whatever comes there next is no save of this one.</summary>
    public bool HasLeft { get; init; }

    /// <summary>In no order.</summary>
    public IReadOnlyList<Entry> Entries { get; init; } = [];

    public bool IsStored => Id > 0;

    public bool IsNameOnly => Volume is null;

    /// <summary>Whether a file has the recorded size and time. The Python tools kept whole seconds.</summary>
    public bool Resembles(FileStatus file) => file.Size == Size && file.Modified.Seconds == Modified / 1_000_000_000;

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

    /// <summary>Within one second, what was recorded first comes first.</summary>
    public static History HistoryOf(List<KnownFile> records) =>
        records switch
        {
            [] => History.Empty,
            [KnownFile only] => History.Of(only.Entries),
            _ => History.Of([
                .. records
                    .OrderBy(record => record.Since == 0 ? long.MaxValue : record.Since)
                    .ThenBy(record => record.Since == 0 ? 0 : record.Id)
                    .Select(record => record.Entries),
            ]),
        };
}
