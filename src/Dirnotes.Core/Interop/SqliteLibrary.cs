using System.Runtime.InteropServices;
using Dirnotes.Core.Values;
using SQLitePCL;

namespace Dirnotes.Core.Interop;

/// <summary>Loads SQLite on first use: the bundled copy when it lies beside the executable, else the system's.</summary>
internal static class SqliteLibrary
{
    private static readonly bool IsLoaded = TryLoad();

    public static void Require()
    {
        if (!IsLoaded)
        {
            throw new Failure(
                "SQLite is not installed: dirnotes needs libsqlite3.so.0 (package libsqlite3-0 on Debian, sqlite on Arch, sqlite3 on FreeBSD)"
            );
        }
    }

    private static bool TryLoad()
    {
        BytePath bundled = new BytePath(AppContext.BaseDirectory).Join("libe_sqlite3.so");
        if (
            !(FileSystem.Find(bundled) is not null && NativeLibrary.TryLoad(bundled.ToString(), out nint library))
            && !NativeLibrary.TryLoad("libsqlite3.so.0", out library)
        )
        {
            return false;
        }

        NativeLibrary.SetDllImportResolver(typeof(SQLite3Provider_e_sqlite3).Assembly, (_, _, _) => library);
        raw.SetProvider(new SQLite3Provider_e_sqlite3());
        return true;
    }
}
