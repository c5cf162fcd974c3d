using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Identification;

/// <summary>The names under which programs keep a file's previous version when they save a new one.</summary>
internal static class BackupName
{
    /// <summary>Whether a path is named as a backup of another. It may lie in any directory.</summary>
    public static bool IsOf(BytePath backup, BytePath original)
    {
        (string name, string whole) = (backup.NameText, original.NameText);
        (string stem, string extension) = (Path.GetFileNameWithoutExtension(whole), Path.GetExtension(whole));
        return (Between(name, whole, "") is { } suffix && (IsSuffix(suffix, extension) || IsRotation(suffix, original)))
            || (Between(name, stem, "") is { } replaced && replaced != extension && IsExtension(replaced))
            || (Between(name, stem, extension) is { } inserted && IsInsert(inserted, extension))
            || IsPrefixed(name, whole, stem);
    }

    /// <summary>Whether text added after the whole name marks a backup, as in <c>a.txt.bak</c>.</summary>
    private static bool IsSuffix(string suffix, string extension) =>
        suffix switch
        {
            [.. string rest, '~'] => !IsOtherExtension(rest, extension), // vim, Emacs, Krita, cp -b, rsync -b; also numbered, as in .~3~
            "-" => true, // passwd- and the like
            "-bak" or "___jb_old___" => true, // KiCad; JetBrains
            ".orig" or ".old" or ".save" or ".backup" or ".bk" or ".bkp" => true, // patch, nano and people
            ".dpkg-old" or ".ucf-old" or ".rpmsave" or ".rpmorig" or ".pacsave" => true, // package managers
            _ when extension is ".blend" or ".FCStd" && IsNumber(suffix) => true, // s.blend1
            _ => suffix.TrimEnd("0123456789").ToString().ToLowerInvariant() is ".bak" or ".bak.",
        };

    /// <summary>
    /// Whether a suffix is just another file's extension. For example, <c>Makefile.am~</c> is not a backup of
    /// <c>Makefile</c>.
    /// </summary>
    private static bool IsOtherExtension(string suffix, string extension) =>
        suffix is ['.', char first, ..] && char.IsLetter(first) && !IsSuffix(suffix, extension);

    /// <summary>
    /// Whether an extension that replaces the original's marks a backup. AutoCAD and many others use <c>.bak</c>; the
    /// rest are those of SketchUp, Rhino, ArchiCAD and FreeCAD.
    /// </summary>
    private static bool IsExtension(string replaced) =>
        replaced.ToLowerInvariant() is ".bak" or ".skb" or ".3dmbak" or ".bpn"
        || (replaced.StartsWith('.') && replaced.EndsWith(".FCBak", StringComparison.Ordinal));

    /// <summary>
    /// Whether text inserted before the extension marks a backup, as in <c>a~20250101-120000.txt</c>.
    /// </summary>
    private static bool IsInsert(string inserted, string extension) =>
        inserted.StartsWith(".sync-conflict-", StringComparison.Ordinal) // Syncthing
        || inserted.Contains("conflicted copy", StringComparison.Ordinal) // Dropbox, Nextcloud
        || (inserted is ['~', .. string stamp] && IsNumber(stamp)) // Syncthing's versions
        || (inserted is ['.', .. string count] && IsNumber(count) && extension is ".rvt" or ".rfa"); // Revit

    private static bool IsPrefixed(string name, string whole, string stem) =>
        name == $"Backup of {stem}.wbk" // Word
        || name == $"Backup_of_{whole}" // CorelDRAW
        || Between(name, "Backup ", $"of {whole}") is not null // SolidWorks
        || name.StartsWith(".nfs", StringComparison.Ordinal) // replaced while it was open, on NFS and on FUSE
        || name.StartsWith(".fuse_hidden", StringComparison.Ordinal);

    /// <summary>
    /// Whether a suffix is the number or date of a rotated log, as in <c>a.log.1</c>. Only logs count, because after
    /// any other name a person may have chosen the number on purpose.
    /// </summary>
    private static bool IsRotation(string suffix, BytePath original) =>
        suffix is ['.' or '-', .. string stamp] && IsNumber(stamp) && IsLog(original);

    /// <summary>
    /// Only a file's own name and its own directory count, so that <c>~/logs/2025/trip/plan</c> is no log.
    /// </summary>
    private static bool IsLog(BytePath path) =>
        path.Bytes.StartsWith("/var/log/"u8)
        || $"{path.Parent.NameText}/{path.NameText}"
            .Split('/', '.', '_', '-')
            .Any(word => word is "log" or "logs" or "syslog");

    private static bool IsNumber(string text) =>
        text is [>= '0' and <= '9', ..] && text.All(c => char.IsAsciiDigit(c) || c is '-' or '_');

    private static string? Between(string name, string start, string end) =>
        name.Length > start.Length + end.Length
        && name.StartsWith(start, StringComparison.Ordinal)
        && name.EndsWith(end, StringComparison.Ordinal)
            ? name[start.Length..^end.Length]
            : null;
}
