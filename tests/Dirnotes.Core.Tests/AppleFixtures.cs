using System.Text;
using Dirnotes.Exchange.Formats;

namespace Dirnotes.Core.Tests;

/// <summary>Apple's binary files, built from their description.</summary>
internal static class AppleFixtures
{
    /// <summary>Finder info with two attributes, of which the second is the comment, and a classic comment.</summary>
    public static byte[] AppleDouble(string? comment, byte[] classic)
    {
        byte[] value = comment is null ? [] : BinaryPlist.Write(comment);
        byte[] other = [.. U32(0), .. U32(0), 0, 0, 3, .. "ab\0"u8, 0, 0];
        byte[] entry =
        [
            .. U32(400),
            .. U32(value.Length),
            0,
            0,
            40,
            .. Encoding.ASCII.GetBytes(FinderAttribute.Key),
            0,
            0,
        ];
        byte[] head =
        [
            .. U32(0x00051607),
            .. U32(0x00020000),
            .. new byte[16],
            0,
            2,
            .. U32(9),
            .. U32(50),
            .. U32(350 + value.Length),
            .. U32(4),
            .. U32(400 + value.Length),
            .. U32(classic.Length),
            .. new byte[34],
            .. "ATTR"u8,
            .. new byte[30],
            0,
            2,
            .. other,
            .. entry,
        ];
        return [.. head, .. new byte[400 - head.Length], .. value, .. classic];
    }

    /// <summary>
    /// A root with one record between two leaves. Block 2 is the root; as its last child, it makes a cycle.
    /// </summary>
    public static byte[] DsStore(int lastChild = 4)
    {
        static byte[] Record(string name, string codeAndType, byte[] value) =>
            [.. Text(name), .. Encoding.ASCII.GetBytes(codeAndType), .. value];
        static byte[] Text(string text) => [.. U32(text.Length), .. Encoding.BigEndianUnicode.GetBytes(text)];
        byte[][] blocks =
        [
            [.. "Bud1"u8, .. U32(1280), .. U32(2048), .. U32(1280)],
            [.. U32(2), .. U32(1), .. U32(6), .. U32(3), .. U32(0x1000)],
            [.. U32(lastChild), .. U32(1), .. U32(3), .. Record("b", "cmmtustr", Text("in the root"))],
            [
                .. U32(0),
                .. U32(3),
                .. Record("", "cmmtustr", Text("nameless")),
                .. Record("a", "Ilocblob", [.. U32(2), 1, 2]),
                .. Record("a", "cmmtustr", Text("left 😀")),
            ],
            [.. U32(0), .. U32(2), .. Record("c", "dsclbool", [1]), .. Record("cafe\u0301", "cmmtustr", Text("right"))],
        ];
        return
        [
            .. U32(1),
            .. blocks.SelectMany(block => block.Concat(new byte[256 - block.Length])),
            .. U32(5),
            .. U32(0),
            .. Enumerable.Range(0, 256).SelectMany(id => U32(id < 5 ? (id * 256) | 8 : 0)),
            .. U32(1),
            4,
            .. "DSDB"u8,
            .. U32(1),
        ];
    }

    private static byte[] U32(int number) =>
        [(byte)(number >> 24), (byte)(number >> 16), (byte)(number >> 8), (byte)number];
}
