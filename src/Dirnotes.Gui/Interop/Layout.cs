namespace Dirnotes.Gui.Interop;

/// <summary>
/// The objects of one GtkBuilder file in Ui/. They live until this is disposed, and longer if a parent holds them.
/// </summary>
internal sealed class Layout(MainLoop loop, string name) : IDisposable
{
    private const uint ApplicationPriority = 600;

    private readonly Owned builder = new(Gtk.gtk_builder_new_from_string(Resource(name), -1));

    public Widget this[string id] =>
        Gtk.gtk_builder_get_object(builder.Handle, id) is nint found and not 0
            ? new Widget(loop, found)
            : throw new KeyNotFoundException($"{name} has no {id}");

    public static void UseStyleSheet(string name)
    {
        using Owned provider = new(Gtk.gtk_css_provider_new());
        Gtk.gtk_css_provider_load_from_data(provider.Handle, Resource(name), -1);
        Gtk.gtk_style_context_add_provider_for_display(
            Gtk.gdk_display_get_default(),
            provider.Handle,
            ApplicationPriority
        );
    }

    public void Dispose() => builder.Dispose();

    private static string Resource(string name)
    {
        using StreamReader reader = new(typeof(Layout).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }
}
