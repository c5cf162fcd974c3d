using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Interop;

internal static partial class RootsHome
{
    /// <summary>
    /// After <c>sudo -E</c>, root has another user's HOME, and would leave folders there that this user cannot write
    /// to. The environment itself is changed, so that GTK and an editor keep out of that home too.
    /// </summary>
    public static void Restore()
    {
        if (
            Host.UserId != 0
            || Host.Variable("HOME") is not { } home
            || FileSystem.Find(new BytePath(home), follow: true) is not { Owner: not 0 }
            || Host.HomeOf(null) is not { } own
        )
        {
            return;
        }

        _ = setenv("HOME", own.Terminated, 1);
        foreach (string name in (string[])["XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_STATE_HOME", "XDG_CACHE_HOME"])
        {
            if (new BytePath(Host.Variable(name) ?? "").IsWithin(new BytePath(home).Normalize()))
            {
                _ = setenv(name, [0], 1);
            }
        }
    }

    [LibraryImport(Libc.Name, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int setenv(string name, ReadOnlySpan<byte> value, int overwrite);
}
