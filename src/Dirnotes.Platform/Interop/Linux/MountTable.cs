using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Interop.Linux;

/// <param name="Root">The filesystem's directory that shows at <paramref name="Point"/>.</param>
internal sealed record MountLine(ulong Id, BytePath Root, BytePath Point, string Type, string Source)
{
    public bool IsDrive => Source.StartsWith("/dev/", StringComparison.Ordinal) || Type == "zfs";

    /// <summary>Whether its files may change without this kernel hearing of it.</summary>
    public bool IsRemote => IsShare || Type is "9p" or "virtiofs" or "vboxsf" or "fuse.rclone";

    /// <summary>Whether the source is a network address, such as <c>host:/export</c> or <c>//host/share</c>.</summary>
    public bool IsShare => !IsDrive && (Source.Contains(':') || Source.StartsWith("//", StringComparison.Ordinal));
}

/// <summary>The kernel's list of this process's mounts. It is empty without /proc.</summary>
internal static class MountTable
{
    /// <summary>The mount that a resolved path lies in.</summary>
    public static MountLine? Find(BytePath path, ulong id)
    {
        // Kernels before 5.8 give no id. Of several mounts at one point, the last is on top.
        List<MountLine> lines = Read(id == 0 ? null : id).FindAll(line => path.IsWithin(line.Point));
        MountLine? deepest = null;
        foreach (MountLine line in lines)
        {
            deepest = deepest is null || line.Point.IsWithin(deepest.Point) ? line : deepest;
        }

        return deepest;
    }

    public static OpenFile? Open() => OpenFile.TryOpen(new BytePath("/proc/self/mountinfo"u8), OpenMode.Read, out _);

    public static List<MountLine> Read(ulong? only = null)
    {
        using OpenFile? file = Open();
        ReadOnlySpan<byte> table = file?.ReadToEnd(64 << 20);
        List<MountLine> lines = [];
        foreach (Range range in table.Split((byte)'\n'))
        {
            ReadOnlySpan<byte> line = table[range];
            if (ulong.TryParse(Field(line, 0), out ulong id) && id == (only ?? id))
            {
                ReadOnlySpan<byte> tail = line[(line.IndexOf(" - "u8) + 3)..];
                string type = LosslessUtf8.Decode(Field(tail, 0));
                lines.Add(
                    new MountLine(
                        id,
                        Unescape(Field(line, 3)),
                        Unescape(Field(line, 4)),
                        type,
                        Unescape(Field(tail, 1)).ToString()
                    )
                );
            }
        }

        return lines;
    }

    private static ReadOnlySpan<byte> Field(ReadOnlySpan<byte> line, int index)
    {
        foreach (Range field in line.Split((byte)' '))
        {
            if (index-- == 0)
            {
                return line[field];
            }
        }

        return [];
    }

    /// <summary>Spaces, line breaks and backslashes come as a backslash and three octal digits.</summary>
    private static BytePath Unescape(ReadOnlySpan<byte> field)
    {
        byte[] plain = new byte[field.Length];
        int length = 0;
        while (!field.IsEmpty)
        {
            bool isEscape = field is [(byte)'\\', _, _, _, ..];
            plain[length++] = isEscape
                ? (byte)(((field[1] & 7) << 6) | ((field[2] & 7) << 3) | (field[3] & 7))
                : field[0];
            field = field[(isEscape ? 4 : 1)..];
        }

        return new BytePath(plain.AsSpan(0, length));
    }
}
