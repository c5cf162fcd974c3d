using System.Runtime.InteropServices;

namespace Dirnotes.Platform.Interop;

internal static class SystemLibrary
{
    /// <summary>Loads a library under the first of its names that this system has.</summary>
    /// <param name="packages">Which packages have the library, for the message when it is missing.</param>
    public static nint Load(string packages, params string[] names)
    {
        nint library = 0;
        return Array.Exists(names, name => NativeLibrary.TryLoad(name, out library))
            ? library
            : throw new Failure($"{names[^1]} is not installed (package {packages})");
    }
}
