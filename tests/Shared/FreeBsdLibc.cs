using System.Reflection;
using System.Runtime.InteropServices;

namespace Dirnotes.Testing;

/// <summary>Builds freebsd-libc.c, so that the real FreeBSD back ends can run here.</summary>
public static class FreeBsdLibc
{
    public static void ServeTo(Assembly assembly)
    {
        string library = Path.Combine(AppContext.BaseDirectory, "freebsd-libc.so");
        Shell
            .Run(
                $"cc -std=gnu11 -Wall -Wextra -Werror -shared -fPIC -o {Shell.Quote(library)} "
                    + "tests/Shared/freebsd-libc.c",
                Shell.Checkout
            )
            .Quiet();
        NativeLibrary.SetDllImportResolver(assembly, (name, _, _) =>
            name == "libc.so.7" ? NativeLibrary.Load(library) : 0
        );
    }
}
