using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// A Finder comment and tags in attributes, under the names that rsync, netatalk and Samba give them.
/// </summary>
internal sealed class FinderAttribute : IFormat
{
    public const string Key = "com.apple.metadata:kMDItemFinderComment";
    public const string TagsKey = "com.apple.metadata:_kMDItemUserTags";

    private readonly XattrName[] names = NamesOf(Key);
    private readonly XattrName[] tagNames = NamesOf(TagsKey);

    public string Name => "finder";

    public FormatKind Kind => FormatKind.Attribute;

    public IEnumerable<ForeignNote> Read(Source source)
    {
        XattrFile file = source.Path.Attributes();
        file.TryList(out IReadOnlyList<XattrName> present);
        byte[]? Value(XattrName[] spellings) =>
            Array.Find(spellings, present.Contains) is { } name
            && file.Apply(XattrOperation.Get(name)).Value is [_, _, ..] value
                ? value
                : null;

        if (Value(names) is { } comment && BinaryPlist.Read(source, comment) is { Length: > 0 } text)
        {
            yield return new ForeignNote(source.Path.NameText, new Note(text));
        }

        foreach (ForeignNote tags in Value(tagNames) is { } list ? Tags(source, source.Path.NameText, list) : [])
        {
            yield return tags;
        }
    }

    /// <summary>A tag's name may be followed by a line with its colour.</summary>
    public static List<ForeignNote> Tags(Source source, string name, ReadOnlySpan<byte> plist) =>
        source.Tags(name, BinaryPlist.ReadArray(source, plist).ConvertAll(tag => tag.Split('\n')[0]));

    /// <summary>
    /// Sets a file's comment, or removes it with null. A share's own attribute is kept up to date as well.
    /// </summary>
    public void Write(BytePath path, string? text)
    {
        XattrFile file = path.Attributes();
        file.TryList(out IReadOnlyList<XattrName> present);
        foreach (
            XattrName name in names.Where(name => present.Contains(name) || (name == names[0] && text is not null))
        )
        {
            byte[] value =
                text is null ? []
                : name == names[0] ? BinaryPlist.Write(text)
                : [.. BinaryPlist.Write(text), 0];
            if (
                file.Apply(text is null ? XattrOperation.Remove(name) : XattrOperation.Set(name, value)) is
                { Succeeded: false } refused
            )
            {
                throw new Failure(path, $"skipped: the Finder attribute cannot be written: {refused.Message}");
            }
        }
    }

    /// <summary>By default Samba swaps the colon for a character of the private use area.</summary>
    private static XattrName[] NamesOf(string key) =>
        [$"user.{key}", $"user.DosStream.{key.Replace(':', '\uF022')}:$DATA", $"user.DosStream.{key}:$DATA"];
}
