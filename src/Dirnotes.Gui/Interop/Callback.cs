using System.Runtime.InteropServices;

namespace Dirnotes.Gui.Interop;

/// <summary>What a signal passes: its integers and pointers in order, and the coordinates of a click. Any that it lacks are garbage.</summary>
internal readonly record struct Arguments(nint First, nint Second, nint Third, nint Fourth, double X, double Y);

/// <summary>A managed function that native code may call until it says that it is done. No exception gets past it.</summary>
internal sealed unsafe class Callback(MainLoop loop, Func<Arguments, int> function)
{
    /// <summary>For functions that take their data first: sources, and signals connected as swapped.</summary>
    public static nint DataFirst =>
        (nint)(delegate* unmanaged<nint, nint, nint, nint, nint, double, double, int>)&OnDataFirst;

    /// <summary>For comparisons and the ends of asynchronous calls, which take it third.</summary>
    public static nint DataThird => (nint)(delegate* unmanaged<nint, nint, nint, int>)&OnDataThird;

    public static nint Release => (nint)(delegate* unmanaged<nint, void>)&OnRelease;

    /// <summary>The data to pass along with one of the functions above, and with <see cref="Release"/>.</summary>
    public nint Pin() => GCHandle.ToIntPtr(GCHandle.Alloc(this));

    /// <summary>For a call that takes no <see cref="Release"/>.</summary>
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
