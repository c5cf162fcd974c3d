using System.Runtime.InteropServices;

namespace Dirnotes.Gui.Interop;

/// <summary>
/// A signal's arguments: its integers and pointers in order, and the coordinates of a click. Fields for which the
/// signal has no argument hold garbage.
/// </summary>
internal readonly record struct Arguments(nint First, nint Second, nint Third, nint Fourth, double X, double Y);

/// <summary>
/// A managed function that native code may call until the callback is released. Exceptions are reported to the main
/// loop, and never reach native code.
/// </summary>
internal sealed unsafe class Callback(MainLoop loop, Func<Arguments, int> function)
{
    /// <summary>For functions that take their data first: sources, and signals connected as swapped.</summary>
    public static nint DataFirst =>
        (nint)(delegate* unmanaged<nint, nint, nint, nint, nint, double, double, int>)&OnDataFirst;

    /// <summary>
    /// For functions that take their data third: comparisons, and the completion callbacks of asynchronous calls.
    /// </summary>
    public static nint DataThird => (nint)(delegate* unmanaged<nint, nint, nint, int>)&OnDataThird;

    public static nint Release => (nint)(delegate* unmanaged<nint, void>)&OnRelease;

    /// <summary>The data to pass along with one of the functions above, and with <see cref="Release"/>.</summary>
    public nint Pin() => GCHandle.ToIntPtr(GCHandle.Alloc(this));

    /// <summary>
    /// Frees the data from <see cref="Pin"/>, for a native call that has no parameter for <see cref="Release"/>.
    /// </summary>
    public static void Unpin(nint data) => GCHandle.FromIntPtr(data).Free();

    // On x64 and arm64, integers and doubles travel in separate registers, so one signature serves every signal.
    [UnmanagedCallersOnly]
    private static int OnDataFirst(nint data, nint first, nint second, nint third, nint fourth, double x, double y) =>
        From(data).Invoke(new Arguments(first, second, third, fourth, x, y));

    [UnmanagedCallersOnly]
    private static int OnDataThird(nint first, nint second, nint data) =>
        From(data).Invoke(new Arguments(first, second, 0, 0, 0, 0));

    [UnmanagedCallersOnly]
    private static void OnRelease(nint data) => Unpin(data);

    private static Callback From(nint data) => (Callback)GCHandle.FromIntPtr(data).Target!;

    private int Invoke(Arguments arguments)
    {
        try
        {
            return function(arguments);
        }
        catch (Exception exception)
        {
            loop.Report(exception);
            return 0;
        }
    }
}
