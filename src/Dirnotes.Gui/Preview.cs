using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>What can be shown of a file's contents: a picture, some lines, or neither.</summary>
internal sealed record Preview(Owned? Picture = null, string? Lines = null)
{
    private const long MostBytes = 64 << 20;
    private const long MostPixels = 64_000_000;

    private const int MostLines = 12;

    /// <summary>Reads the file, and so is not for the window's thread.</summary>
    /// <param name="side">The most pixels that a picture may have along either side.</param>
    public static Preview Of(BytePath path, int side)
    {
        if (FileSystem.Find(path, follow: true) is not { Kind: FileKind.Regular } status)
        {
            return new Preview();
        }

        bool isImage = Pictures.IsImage(path);
        Owned? picture = isImage && status.Size <= MostBytes ? Scaled(path, side) : null;
        picture ??= Pictures.Thumbnail(path) is { } thumbnail ? Scaled(thumbnail, side) : null;
        if (picture is not null || isImage)
        {
            return new Preview(picture);
        }

        return TextPreview.Of(path, MostLines) is [_, ..] lines
            ? new Preview(Lines: string.Join('\n', lines))
            : new Preview();
    }

    /// <summary>Null for an image that is broken or too large.</summary>
    private static Owned? Scaled(BytePath path, int side) =>
        Pictures.Measure(path) is (> 0 and int width, > 0 and int height) && (long)width * height <= MostPixels
            ? Pictures.Load(path, Math.Min(side, Math.Max(width, height)))
            : null;
}
