using Dirnotes.Core.Values;

namespace Dirnotes.Core.Formats;

/// <summary>The <c>._name</c> file in which a Mac keeps a file's attributes on a foreign disk or in an archive.</summary>
internal sealed class AppleDouble : IFormat
{
    /// <summary>A zip file keeps them in a tree of their own, under this name.</summary>
    public const string ArchiveFolder = "__MACOSX";

    private const int ClassicComment = 4;
    private const int FinderInfo = 9;

    public string Name => "appledouble";

    public FormatKind Kind => FormatKind.Sidecar;

    public BytePath Described(BytePath directory) =>
        $"{directory}/".Split($"/{ArchiveFolder}/", 2) is [string before, string after]
            ? new BytePath($"{before}/{after}").Normalize()
            : directory;

    public bool HasName(string fileName) => fileName is ['.', '_', _, ..];

    public IEnumerable<ForeignNote> Read(Source source)
    {
        string name = source.Path.NameText;
        return CommentIn(source, source.Bytes) is { } text
            ? [new ForeignNote(HasName(name) ? name[2..] : name, new Note(text))]
            : [];
    }

    /// <summary>The Finder's comment in such a structure, or else the classic one.</summary>
    public static string? CommentIn(Source source, byte[] bytes)
    {
        BigEndian file = new(source, bytes);
        if (file.Number() != 0x00051607)
        {
            throw source.Broken("this is not an AppleDouble file");
        }

        (string? modern, string? classic) = (null, null);
        BigEndian entries = file.At(24);
        for (long count = entries.Number(2); count > 0; count--)
        {
            (long id, long offset, long length) = (entries.Number(), entries.Number(), entries.Number());
            modern ??=
                id == FinderInfo && file.Slice(offset, length).Length > 38
                    ? ReadAttributes(source, file, offset + 34) ?? ""
                    : null;
            classic ??=
                id == ClassicComment ? Classic(source, file.At(offset).Take(length).Span.TrimEnd((byte)0)) : null;
        }

        return !string.IsNullOrEmpty(modern) ? modern
            : !string.IsNullOrEmpty(classic) ? classic
            : null;
    }

    private static string? ReadAttributes(Source source, BigEndian file, long start)
    {
        if (file.At(start).Ascii(4) != "ATTR")
        {
            return null;
        }

        BigEndian list = file.At(start + 34);
        for (long count = list.Number(2); count > 0; count--)
        {
            long begin = list.Position;
            (long offset, long length, _) = (list.Number(), list.Number(), list.Number(2));
            if (list.Ascii(list.Number(1)).TrimEnd('\0') == FinderAttribute.Key && length > 0)
            {
                return BinaryPlist.Read(source, file.At(offset).Take(length).Span);
            }

            list.Take(-(list.Position - begin) & 3);
        }

        return null;
    }

    private static string Classic(Source source, ReadOnlySpan<byte> text)
    {
        SavedText saved = new(
            source with
            {
                Bytes = text.ToArray(),
                Encoding = source.Encoding ?? CodePages.Named("macroman"),
            }
        );
        return string.Join('\n', saved.Lines.Select(saved.Decode));
    }
}
