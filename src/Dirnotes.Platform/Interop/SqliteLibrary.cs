using System.Runtime.InteropServices;
using SQLitePCL;

namespace Dirnotes.Platform.Interop;

/// <summary>
/// Loads SQLite on first use: the bundled copy when it lies beside the executable, else the system's.
/// </summary>
internal static class SqliteLibrary
{
    private static readonly Lazy<nint> Library = new(Load);

    /// <summary>Call it before any use of SQLitePCL.raw or Microsoft.Data.Sqlite.</summary>
    public static void Require() => _ = Library.Value;

    private static nint Load()
    {
        nint library = SystemLibrary.Load(
            "libsqlite3-0 on Debian, sqlite on Arch, sqlite3 on FreeBSD",
            $"{AppContext.BaseDirectory}libe_sqlite3.so",
            "libsqlite3.so.0"
        );
        NativeLibrary.SetDllImportResolver(typeof(SQLite3Provider_e_sqlite3).Assembly, (_, _, _) => library);
        raw.SetProvider(new SQLite3Provider_e_sqlite3());
        return library;
    }
}
