using System.Runtime.InteropServices;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Interop;

/// <summary>What GIO knows of a file. The library is loaded on first use.</summary>
internal static unsafe partial class Gio
{
    private const string Library = "libgio-2.0.so.0";
    private const string Objects = "libgobject-2.0.so.0";
    private const int NoFollow = 1;

    /// <summary>Without gvfs, GIO would answer that no file has any metadata.</summary>
    public static void RequireGvfs()
    {
        SystemLibrary.Load("gvfs", Library);

        if (Host.Text(g_type_name_from_instance(g_vfs_get_default())) == "GLocalVfs")
        {
            throw new Failure(
                "gvfs does not answer; install it, and run this in your desktop session or under dbus-run-session"
            );
        }
    }

    public static string? Attribute(BytePath path, string name)
    {
        nint file = g_file_new_for_path(path.Terminated);
        nint info = g_file_query_info(file, name, NoFollow, 0, 0);
        g_object_unref(file);
        if (info == 0)
        {
            throw new Failure(path, "gvfs could not be asked about it");
        }

        string? value = Host.Text(g_file_info_get_attribute_string(info, name));
        g_object_unref(info);
        return value;
    }

    [LibraryImport(Library)]
    private static partial nint g_vfs_get_default();

    [LibraryImport(Objects)]
    private static partial byte* g_type_name_from_instance(nint instance);

    [LibraryImport(Library)]
    private static partial nint g_file_new_for_path(ReadOnlySpan<byte> path);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint g_file_query_info(
        nint file,
        string attributes,
        int flags,
        nint cancellable,
        nint error
    );

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    private static partial byte* g_file_info_get_attribute_string(nint info, string name);

    [LibraryImport(Objects)]
    private static partial void g_object_unref(nint instance);
}
