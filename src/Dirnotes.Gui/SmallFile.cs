using System.Text;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>Reads the desktop's small settings files. The window works without any of them.</summary>
internal static class SmallFile
{
    /// <summary>Empty for a file that is missing, unreadable or too large.</summary>
    public static string[] Lines(BytePath? path, int mostBytes)
    {
        using OpenFile? file = path is null ? null : OpenFile.TryOpen(path, OpenMode.Read | OpenMode.NoWait, out _);
        byte[]? bytes = null;
        Reporting.Nowhere.Attempt(() => bytes = file?.ReadToEnd(mostBytes));
        return Encoding
            .UTF8.GetString(bytes ?? [])
            .TrimStart('\uFEFF')
            .Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
    }
}
