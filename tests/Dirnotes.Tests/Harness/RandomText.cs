using Dirnotes.Xattr;

namespace Dirnotes.Tests.Harness;

/// <summary>Seeded names and values that favour the awkward.</summary>
internal static class RandomText
{
    public static T Pick<T>(this Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static string Text(this Random random, int least, int most, params string[] pieces) =>
        string.Concat(Enumerable.Range(0, random.Next(least, most + 1)).Select(_ => random.Pick(pieces)));

    public static string Name(this Random random, bool anyBytes) =>
        random.Pick("a", "b", "Z")
        + random.Text(
            0,
            5,
            "a",
            "k",
            "7",
            ".",
            " ",
            "=",
            "\\",
            "\n",
            "\"",
            "-",
            "é",
            "語",
            "#",
            anyBytes ? "\udce9" : "_",
            anyBytes ? "\r" : "_"
        );

    public static byte[] Value(this Random random) =>
        random.Next(8) switch
        {
            0 => [],
            1 => [.. Enumerable.Range(0, random.Next(1, 70)).Select(_ => (byte)random.Next(256))],
            2 => LosslessUtf8.Encode(random.Text(0, 20, "a", "b") + "\0"),
            3 => LosslessUtf8.Encode(random.Text(300, 700, "x", "y", " ")),
            4 => LosslessUtf8.Encode(random.Text(1, 30, "plain ", "words", "x", "\0", "\udcff")),
            _ => LosslessUtf8.Encode(
                random.Text(1, 12, "word ", "é", "\"", "\\", "\n", "\r", "\t", "0x", "語", "\e", "longer words ")
            ),
        };

    /// <summary>Each flag with an even chance, in random order.</summary>
    public static List<string> Some(this Random random, params string[] flags) =>
        [.. flags.Where(_ => random.Next(2) == 0).OrderBy(_ => random.Next())];
}
