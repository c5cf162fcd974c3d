"""Note and Tags columns, and "Edit Note…", for Nautilus, Nemo and Caja.

It knows nothing about notes. It asks the dirnotes command, and never waits for the answer.
"""

from __future__ import annotations

import base64
import importlib
import json
import os
import time
from typing import Any, Callable, Iterator, Optional

import gi
from gi.repository import Gio, GLib, GObject

# Each file manager has its own FileInfo, with the same methods.
FileInfo = Any
Files = dict[bytes, list[FileInfo]]

NOTE = "dirnotes_note"
TAGS = "dirnotes_tags"
LONGEST_CELL = 60

# Files are announced one by one. While they keep coming, each batch waits longer, so that a large folder takes few.
FIRST_WAIT_MS = 40
LONGEST_WAIT_MS = 10_000
QUIET_SECONDS = 0.5


def host() -> Any:
    """The interfaces of the file manager that has loaded us. Its loader has picked their version."""
    loaded = gi.Repository.get_default().get_loaded_namespaces()
    name = next(name for name in ("Nautilus", "Nemo", "Caja") if name in loaded)
    return importlib.import_module(f"gi.repository.{name}")


Host = host()


def path_of(file: FileInfo) -> Optional[bytes]:
    """None for a file on a server, in the trash, or the like."""
    uri: str = file.get_uri()
    return os.fsencode(GLib.filename_from_uri(uri)[0]) if uri.startswith("file:") else None


def cell(text: str) -> str:
    """One line, and a short one, since a column grows to its longest text."""
    line = " ".join(text.split())
    return line if len(line) <= LONGEST_CELL else line[:LONGEST_CELL - 1] + "…"


def cells_in(output: bytes) -> Iterator[tuple[bytes, str, str]]:
    """The path, the note and the tags of each file that dirnotes has listed."""
    for line in output.splitlines():
        entry = json.loads(line)
        path = base64.b64decode(entry["path_base64"]) if "path_base64" in entry else entry["path"].encode()
        yield path, cell(entry["note"] or ""), cell(", ".join(entry["tags"]))


def as_listed(files: Files) -> Files:
    """By the paths that dirnotes prints, whose directories are resolved."""
    directories = {os.path.dirname(path) for path in files}
    resolved = {directory: os.path.realpath(directory) for directory in directories}
    listed: Files = {}
    for path, infos in files.items():
        directory, name = os.path.split(path)
        listed.setdefault(os.path.join(resolved[directory], name), []).extend(infos)
    return listed


def ask(files: Files, done: Callable[[], None]) -> None:
    """Fills in the files' columns when the answer has come."""

    def finish(process: Gio.Subprocess, result: Gio.AsyncResult) -> None:
        try:
            listed = as_listed(files)
            for path, note, tags in cells_in(process.communicate_finish(result)[1].get_data()):
                for file in listed.get(path, []) if note or tags else []:
                    file.add_string_attribute(NOTE, note)
                    file.add_string_attribute(TAGS, tags)
        finally:
            done()

    pipes = Gio.SubprocessFlags.STDIN_PIPE | Gio.SubprocessFlags.STDOUT_PIPE
    process = Gio.Subprocess.new(["dirnotes", "ls", "--json", "--files-from", "-"], pipes)
    process.communicate_async(GLib.Bytes.new(b"".join(path + b"\0" for path in files)), None, finish)


class Batches:
    """Gathers the files to ask about. One question is out at a time, so answers cannot overtake each other."""

    def __init__(self) -> None:
        self.waiting: Files = {}
        self.is_busy = False
        self.wait_ms = FIRST_WAIT_MS
        self.first_added = 0.0
        self.last_added = 0.0

    def add(self, path: bytes, file: FileInfo) -> None:
        now = time.monotonic()
        if now - self.last_added > QUIET_SECONDS and not self.is_busy:
            self.wait_ms = FIRST_WAIT_MS
        if not self.waiting:
            self.first_added = now
            GLib.timeout_add(FIRST_WAIT_MS, self.send_when_due, priority=GLib.PRIORITY_DEFAULT_IDLE)
        self.last_added = now
        self.waiting.setdefault(path, []).append(file)

    def send_when_due(self) -> bool:
        """Returns whether to be called again."""
        now = time.monotonic()
        has_waited = (now - self.first_added) * 1000 >= self.wait_ms
        if self.is_busy or not (has_waited or now - self.last_added > QUIET_SECONDS):
            return True
        files, self.waiting = self.waiting, {}
        self.wait_ms = min(6 * self.wait_ms, LONGEST_WAIT_MS)
        ask(files, self.answered)
        self.is_busy = True
        return False

    def answered(self) -> None:
        self.is_busy = False


def edit(files: list[FileInfo]) -> None:
    def refresh(process: Gio.Subprocess, result: Gio.AsyncResult) -> None:
        for file in files:
            file.invalidate_extension_info()

    paths = [os.fsdecode(path) for path in map(path_of, files) if path is not None]
    Gio.Subprocess.new(["dirnotes", "gui", "--edit", "--", *paths], Gio.SubprocessFlags.NONE).wait_async(None, refresh)


def menu(name: str, files: list[FileInfo]) -> list[Any]:
    if not files or None in map(path_of, files):
        return []
    item = Host.MenuItem(name=f"Dirnotes::{name}", label="Edit Note…", tip="Edit the note and the tags")
    item.connect("activate", lambda _item: edit(files))
    return [item]


class Dirnotes(
    GObject.GObject, Host.ColumnProvider, Host.InfoProvider, Host.MenuProvider  # type: ignore[name-defined]
):
    def __init__(self) -> None:
        super().__init__()
        self.batches = Batches()

    def get_columns(self) -> list[Any]:
        return [
            Host.Column(name="Dirnotes::note", attribute=NOTE, label="Note", description="The file's note"),
            Host.Column(name="Dirnotes::tags", attribute=TAGS, label="Tags", description="The file's tags"),
        ]

    def update_file_info(self, file: FileInfo) -> None:
        file.add_string_attribute(NOTE, "")
        file.add_string_attribute(TAGS, "")
        path = path_of(file)
        if path is not None:
            self.batches.add(path, file)

    # Before the files, all but Nautilus 43 and later pass a window.

    def get_file_items(self, *arguments: Any) -> list[Any]:
        return menu("edit", arguments[-1])

    def get_background_items(self, *arguments: Any) -> list[Any]:
        return menu("edit-folder", [arguments[-1]])
