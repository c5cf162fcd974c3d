using System.Runtime.InteropServices;

namespace Dirnotes.Platform.Interop;

internal static partial class Terminal
{
    public static bool IsTerminal(this OpenFile file) => isatty(file.Descriptor) == 1;

    /// <summary>The terminal's size in cells, or null when the file is not a terminal that knows it.</summary>
    public static (int Columns, int Rows)? WindowSize(this OpenFile file)
    {
        Span<ushort> size = stackalloc ushort[4];
        return ioctl(file.Descriptor, IPlatform.Current.WindowSizeRequest, size) == 0 && size[1] > 0
            ? (size[1], size[0])
            : null;
    }

    [LibraryImport(Libc.Name)]
    private static partial int isatty(int descriptor);

    [LibraryImport(Libc.Name)]
    private static partial int ioctl(int descriptor, nuint request, Span<ushort> size);
}
