using System.Runtime.InteropServices;

namespace Dirnotes.Platform.Interop;

/// <summary>
/// Under <c>ulimit -v</c> the garbage collector reserves about half of the limit. It crashes with SIGSEGV when it takes
/// the last region of that reservation, because its record of the region runs onto a page that was never committed. A
/// heap limit well below the reservation makes the runtime throw <see cref="OutOfMemoryException"/> first.
/// </summary>
internal static partial class AddressSpace
{
    public static void KeepHeapWithinLimit()
    {
        const ulong Ample = 1UL << 40;
        Span<ulong> limits = [0, 0];
        if (getrlimit(IPlatform.Current.AddressSpaceLimit, limits) == 0 && limits[0] < Ample)
        {
            AppContext.SetData("GCHeapHardLimit", limits[0] / 4);
            GC.RefreshMemoryLimit();
        }
    }

    [LibraryImport(Libc.Name)]
    private static partial int getrlimit(int resource, Span<ulong> limits);
}
