using Dirnotes.Core.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// The Finder's <c>.DS_Store</c>: a B-tree of records in numbered blocks, some of which are comments.
/// </summary>
internal sealed class DsStore : IFormat
{
    public string Name => "ds-store";

    public FormatKind Kind => FormatKind.Sidecar;

    public bool HasName(string fileName) => fileName.Equals(".DS_Store", StringComparison.OrdinalIgnoreCase);

    public bool HasMagic(ReadOnlySpan<byte> start) => start.StartsWith("\0\0\0\u0001Bud1"u8);

    public IEnumerable<ForeignNote> Read(Source source)
    {
        // Offsets count from after the first four bytes.
        BigEndian store = HasMagic(source.Bytes)
            ? new(source, source.Bytes.AsMemory(4))
            : throw source.Broken("this is not a .DS_Store file");
        BigEndian index = store.At(store.At(4).Number());
        long blocks = index.Number();
        BigEndian Block(long id) =>
            id < blocks
                ? store.At(index.At(index.Position + 4 + (4 * id)).Number() & ~31)
                : throw store.Broken("it names a block that it does not have");

        List<ForeignNote> notes = [];
        Stack<long> nodes = new([
            Block(TreeBlock(index.At(index.Position + 4 + (4 * ((blocks + 255) & ~255))))).Number(),
        ]);

        // The nodes of a sound tree do not overlap, so having read more than the whole file proves a cycle.
        for (long read = 0; nodes.TryPop(out long id); )
        {
            BigEndian node = Block(id);
            long start = node.Position;
            (long lastChild, long records) = (node.Number(), node.Number());
            for (; records > 0; records--)
            {
                if (lastChild != 0)
                {
                    nodes.Push(node.Number());
                }

                if (ReadRecord(node) is { } note)
                {
                    notes.Add(note);
                }
            }

            if (lastChild != 0)
            {
                nodes.Push(lastChild);
            }

            read =
                read <= store.Length
                    ? read + node.Position - start
                    : throw store.Broken("its tree leads round in a circle");
        }

        return notes;
    }

    private static long TreeBlock(BigEndian directory)
    {
        for (long count = directory.Number(); count > 0; count--)
        {
            if ((directory.Ascii(directory.Number(1)), directory.Number()) is ("DSDB", long id))
            {
                return id;
            }
        }

        throw directory.Broken("it has no tree of records");
    }

    private static ForeignNote? ReadRecord(BigEndian node)
    {
        (string name, string code, string type) = (node.Utf16(node.Number()), node.Ascii(4), node.Ascii(4));
        if (type == "ustr")
        {
            return node.Utf16(node.Number()) is { Length: > 0 } text && code == "cmmt" && name != ""
                ? new ForeignNote(name, new Note(text))
                : null;
        }

        node.Take(
            type switch
            {
                "bool" => 1,
                "long" or "shor" or "type" => 4,
                "comp" or "dutc" => 8,
                "blob" => node.Number(),
                _ => throw node.Broken("it has a record of an unknown type"),
            }
        );
        return null;
    }
}
