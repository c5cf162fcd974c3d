using System.Runtime.InteropServices;

namespace Dirnotes.Gui.Interop;

/// <summary>
/// A GListModel that has only a length. An item is a bare GObject, made when GTK first asks for it; GTK's own
/// lists would make one for every file.
/// </summary>
internal sealed unsafe class BlankList : IDisposable
{
    private const string Key = "dirnotes-list";

    private static readonly nuint Type = Register();

    private readonly Owned model = new(GLib.g_object_new_with_properties(Type, 0, 0, 0));

    /// <summary>
    /// GTK's selection identifies items by their addresses, so each item is kept for as long as its position exists.
    /// </summary>
    private readonly List<nint> items = [];

    public BlankList() =>
        GLib.g_object_set_data_full(Handle, Key, GCHandle.ToIntPtr(GCHandle.Alloc(this)), Callback.Release);

    public nint Handle => model.Handle;

    /// <summary>Setting it adds or removes items at the end.</summary>
    public int Count
    {
        get => items.Count;
        set
        {
            int kept = Math.Min(value, items.Count);
            List<nint> dropped = items[kept..];
            CollectionsMarshal.SetCount(items, value);
            CollectionsMarshal.AsSpan(items)[kept..].Clear();
            if (dropped.Count > 0 || value > kept)
            {
                GLib.g_list_model_items_changed(Handle, (uint)kept, (uint)dropped.Count, (uint)(value - kept));
            }

            dropped.ForEach(item => new Owned(item).Dispose());
        }
    }

    public void Dispose() => model.Dispose();

    private static nuint Register()
    {
        GLib.g_type_query(GLib.Value.Object, out GLib.TypeSizes plain);
        nuint type = GLib.g_type_register_static_simple(
            GLib.Value.Object,
            "DirnotesBlankList",
            plain.Class,
            0,
            plain.Instance,
            0,
            0
        );

        // The array is a GInterfaceInfo: the interface's init function, its finalize function, and their data.
        GLib.g_type_add_interface_static(
            type,
            GLib.g_list_model_get_type(),
            [(nint)(delegate* unmanaged<nint*, void>)&Implement, 0, 0]
        );
        return type;
    }

    /// <summary>
    /// Fills in a GListModelInterface. Its first two fields are GTypes, so the functions start at index 2.
    /// </summary>
    [UnmanagedCallersOnly]
    private static void Implement(nint* functions)
    {
        functions[2] = (nint)(delegate* unmanaged<nint, nuint>)&ItemType;
        functions[3] = (nint)(delegate* unmanaged<nint, uint>)&CountOf;
        functions[4] = (nint)(delegate* unmanaged<nint, uint, nint>)&ItemAt;
    }

    [UnmanagedCallersOnly]
    private static nuint ItemType(nint model) => GLib.Value.Object;

    [UnmanagedCallersOnly]
    private static uint CountOf(nint model) => (uint)Of(model).Count;

    [UnmanagedCallersOnly]
    private static nint ItemAt(nint model, uint position)
    {
        Span<nint> items = CollectionsMarshal.AsSpan(Of(model).items);
        if (position >= items.Length)
        {
            return 0;
        }

        ref nint item = ref items[(int)position];
        item = item != 0 ? item : GLib.g_object_new_with_properties(GLib.Value.Object, 0, 0, 0);
        return GLib.g_object_ref(item);
    }

    private static BlankList Of(nint model) =>
        (BlankList)GCHandle.FromIntPtr(GLib.g_object_get_data(model, Key)).Target!;
}
