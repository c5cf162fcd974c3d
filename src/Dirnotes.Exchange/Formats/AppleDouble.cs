using Dirnotes.Core.Values;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// The <c>._name</c> file in which a Mac keeps a file's attributes on a foreign disk or in an archive.
/// </summary>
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
        return NotesIn(source, source.Bytes, HasName(name) ? name[2..] : name);
    }

    /// <summary>The Finder's comment in such a structure, or else the classic one, and its tags.</summary>
    public static List<ForeignNote> NotesIn(Source source, byte[] bytes, string name)
    {
        BigEndian file = new(source, bytes);
        if (file.Number() != 0x00051607)
        {
            throw source.Broken("this is not an AppleDouble file");
        }

        (BigEndian? attributes, string? classic) = (null, null);
        BigEndian entries = file.At(24);
        for (long count = entries.Number(2); count > 0; count--)
        {
            (long id, long offset, long length) = (entries.Number(), entries.Number(), entries.Number());
            attributes ??= id == FinderInfo && file.Slice(offset, length).Length > 38 ? file.At(offset + 34) : null;
            classic ??=
                id == ClassicComment ? Classic(source, file.At(offset).Take(length).Span.TrimEnd((byte)0)) : null;
        }

        string? modern = Attribute(file, attributes, FinderAttribute.Key) is { } comment
            ? BinaryPlist.Read(source, comment)
            : null;
        List<ForeignNote> tags = Attribute(file, attributes, FinderAttribute.TagsKey) is { } list
            ? FinderAttribute.Tags(source, name, list)
            : [];
        return (string.IsNullOrEmpty(modern) ? classic : modern) is { Length: > 0 } text
            ? [new ForeignNote(name, new Note(text)), .. tags]
            : tags;
    }

    private static byte[]? Attribute(BigEndian file, BigEndian? header, string key)
    {
        if (header is null || file.At(header.Position).Ascii(4) != "ATTR")
        {
            return null;
        }

        BigEndian list = file.At(header.Position + 34);
        for (long count = list.Number(2); count > 0; count--)
        {
            long begin = list.Position;
            (long offset, long length, _) = (list.Number(), list.Number(), list.Number(2));
            if (list.Ascii(list.Number(1)).TrimEnd('\0') == key && length > 0)
            {
                return file.At(offset).Take(length).ToArray();
            }

            list.Take(-(list.Position - begin) & 3);
        }

        return null;
    }

    private static string Classic(Source source, ReadOnlySpan<byte> text) =>
        string.Join(
            '\n',
            new SavedText(
                source with
                {
                    Bytes = text.ToArray(),
                    Encoding = System.Text.Unicode.Utf8.IsValid(text)
                        ? null
                        : source.Encoding ?? CodePages.Named("macroman"),
                }
            ).Lines
        );
}
