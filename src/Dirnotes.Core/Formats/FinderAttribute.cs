using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Formats;

/// <summary>A Finder comment in an attribute, under the names that rsync, netatalk and Samba give it.</summary>
internal sealed class FinderAttribute : IFormat
{
    public const string Key = "com.apple.metadata:kMDItemFinderComment";

    // By default Samba swaps the colon for a character of the private use area.
    private readonly XattrName[] names =
    [
        $"user.{Key}",
        $"user.DosStream.{Key.Replace(':', '\uF022')}:$DATA",
        $"user.DosStream.{Key}:$DATA",
    ];

    public string Name => "finder";

    public FormatKind Kind => FormatKind.Attribute;

    public IEnumerable<ForeignNote> Read(Source source)
    {
        XattrFile file = source.Path.Attributes();
        file.TryList(out IReadOnlyList<XattrName> present);
        return
            Array.Find(names, present.Contains) is { } name
            && file.Apply(XattrOperation.Get(name)).Value is [_, _, ..] value
            && BinaryPlist.Read(source, value) is { Length: > 0 } text
            ? [new ForeignNote(source.Path.NameText, new Note(text))]
            : [];
    }

    /// <summary>Sets a file's comment, or removes it with null. A share's own attribute is kept up to date as well.</summary>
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
}
