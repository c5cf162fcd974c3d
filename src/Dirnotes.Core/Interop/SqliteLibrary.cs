using System.Runtime.InteropServices;
using Dirnotes.Core.Values;
using SQLitePCL;

namespace Dirnotes.Core.Interop;

/// <summary>Loads SQLite on first use: the bundled copy when it lies beside the executable, else the system's.</summary>
internal static class SqliteLibrary
{
    private static readonly nint Handle = Load();
    private static readonly Sqlite? Bound = Handle == 0 ? null : Bind(Handle);
    private static readonly Lock Sharing = new();
    private static bool isShared;

    public static Sqlite Calls =>
        Bound
        ?? throw new Failure(
            "SQLite is not installed: dirnotes needs libsqlite3.so.0 (package libsqlite3-0 on Debian, sqlite on Arch, sqlite3 on FreeBSD)"
        );

    /// <summary>Points Microsoft.Data.Sqlite at the same library. Two copies in one process would break each other's locks.</summary>
    public static void ShareWithAdoNet()
    {
        _ = Calls;
        lock (Sharing)
        {
            if (!isShared)
            {
                NativeLibrary.SetDllImportResolver(typeof(SQLite3Provider_e_sqlite3).Assembly, (_, _, _) => Handle);
                raw.SetProvider(new SQLite3Provider_e_sqlite3());
                isShared = true;
            }
        }
    }

    private static Sqlite Bind(nint library)
    {
        Sqlite sqlite = new(library);
        sqlite.ForgoMemoryStatistics();

        // Renaming a directory's rows passes the usual 64 KB, and every later statement would then use a file.
        sqlite.KeepStatementJournals(1 << 20);
        return sqlite;
    }

    private static nint Load()
    {
        BytePath bundled = IPlatform.Current.ProgramDirectory.Join("libe_sqlite3.so");
        bool isLoaded =
            (FileSystem.Find(bundled) is not null && NativeLibrary.TryLoad(bundled.ToString(), out nint library))
            || NativeLibrary.TryLoad("libsqlite3.so.0", out library);
        return isLoaded ? library : 0;
    }
}
