using System.Globalization;

namespace Dirnotes.Core.Values;

/// <summary>Names a <see cref="KnownFile"/> in one database. It stays the same through every save and move.</summary>
internal readonly record struct FileId(long Value);

/// <summary>Names a <see cref="FileVersion"/> in one database.</summary>
internal readonly record struct VersionId(long Value);

/// <summary>Names a command or a browser action in one database. A later one has a greater number.</summary>
internal readonly record struct OperationId(long Value);

/// <summary>Names a directory by its inode and birth time, so that it is known again after a rename.</summary>
internal readonly record struct FolderId(long Value);

/// <summary>Names one copy of a synced folder in one database.</summary>
internal readonly record struct SyncedFolderId(long Value);

/// <summary>Names one database's log in a synced folder.</summary>
internal readonly record struct LogId(long Value);

/// <summary>
/// Names one file in a <c>.dirnotes</c> directory, in one database: a log, or a sync tool's copy of one.
/// </summary>
internal readonly record struct LogFileId(long Value);

/// <summary>Names a file in all the logs of a synced folder, and so on every machine.</summary>
internal readonly record struct SharedFileId(long Value);

/// <summary>Ids and hashes as sixteen hexadecimal digits, which is how logs, stamps and exports spell them.</summary>
internal static class HexNumber
{
    public static string Spell(long number) => $"{number:x16}";

    public static long? Parse(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.AllowHexSpecifier, null, out long number) ? number : null;
}
