using System.Globalization;

namespace Dirnotes.Platform.Values;

/// <summary>Ids and hashes as sixteen hexadecimal digits, which is how logs, stamps and exports spell them.</summary>
internal static class HexNumber
{
    public static string Spell(long number) => $"{number:x16}";

    public static long? Parse(ReadOnlySpan<char> text) =>
        long.TryParse(text, NumberStyles.AllowHexSpecifier, null, out long number) ? number : null;
}
