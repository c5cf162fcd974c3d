"""A small window that prints the paths of the files that are dropped on it, and ends."""

import gi

gi.require_version("Gdk", "4.0")
gi.require_version("Gtk", "4.0")
from gi.repository import Gdk, GLib, Gtk  # noqa: E402

loop = GLib.MainLoop()


def on_drop(_target, dropped, _x, _y):
    print("\n".join(file.get_path() for file in dropped.get_files()), flush=True)
    GLib.timeout_add(200, loop.quit)
    return True


target = Gtk.DropTarget.new(Gdk.FileList, Gdk.DragAction.COPY)
target.connect("drop", on_drop)
label = Gtk.Label(label="drop here")
label.add_controller(target)
Gtk.Window(title="drop target", child=label, default_width=150, default_height=150).present()
loop.run()
