using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;
using SQLitePCL;

namespace Dirnotes.Platform.Interop;

/// <summary>
/// Loads SQLite on first use: the bundled copy when it lies beside the executable, else the system's.
/// </summary>
internal static class SqliteLibrary
{
    private static readonly Lazy<bool> IsLoaded = new(Load);

    /// <summary>Call it before any use of SQLitePCL.raw or Microsoft.Data.Sqlite.</summary>
    public static void Require()
    {
        if (!IsLoaded.Value)
        {
            throw new Failure(
                "SQLite is not installed: dirnotes needs libsqlite3.so.0 (package libsqlite3-0 on Debian, sqlite on "
                    + "Arch, sqlite3 on FreeBSD)"
            );
        }
    }

    private static bool Load()
    {
        BytePath bundled = new BytePath(AppContext.BaseDirectory).Join("libe_sqlite3.so");
        bool isLoaded =
            (FileSystem.Find(bundled) is not null && NativeLibrary.TryLoad(bundled.ToString(), out nint library))
            || NativeLibrary.TryLoad("libsqlite3.so.0", out library);
        if (isLoaded)
        {
            NativeLibrary.SetDllImportResolver(typeof(SQLite3Provider_e_sqlite3).Assembly, (_, _, _) => library);
            raw.SetProvider(new SQLite3Provider_e_sqlite3());
        }

        return isLoaded;
    }
}
