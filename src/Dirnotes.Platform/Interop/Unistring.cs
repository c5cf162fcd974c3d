using System.Runtime.InteropServices;

namespace Dirnotes.Platform.Interop;

/// <summary>
/// Unicode normalization by libunistring, which is loaded for the first text that is not ASCII. String.Normalize needs
/// ICU, which would cost more to load than a whole command takes.
/// </summary>
internal static unsafe class Unistring
{
    public const string Decomposed = "uninorm_nfd";
    public const string Composed = "uninorm_nfc";

    private static nint library;

    /// <param name="form"><see cref="Decomposed"/> or <see cref="Composed"/>.</param>
    public static string Normalize(string text, string form)
    {
        library =
            library != 0
                ? library
                : SystemLibrary.Load(
                    "libunistring5 or libunistring2 on Debian, libunistring on Arch and FreeBSD",
                    "libunistring.so.5",
                    "libunistring.so.2"
                );
        var normalize = (delegate* unmanaged<nint, char*, nint, char*, nint*, char*>)
            NativeLibrary.GetExport(library, "u16_normalize");
        fixed (char* start = text)
        {
            nint length = 0;
            char* result = normalize(NativeLibrary.GetExport(library, form), start, text.Length, null, &length);
            string normal = result is null ? throw new Failure(Failure.OutOfMemory) : new(result, 0, (int)length);
            NativeMemory.Free(result);
            return normal;
        }
    }
}
