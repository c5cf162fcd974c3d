"""Writes the home that make.sh has made as text: database.sql, files.sh and the logs."""

import os
import re
import sqlite3
import stat
import subprocess
import sys

ROOT = os.fsencode(sys.argv[1])


def literal(kind, value):
    if kind == b"null":
        return "NULL"
    if kind == b"blob" and ROOT not in value:
        return f"x'{value.hex()}'"
    if kind in (b"integer", b"real"):
        return repr(value)
    text = value.replace(ROOT, b"@ROOT@").decode(errors="surrogateescape").replace("'", "''")
    spelt = re.sub("[\0-\x1f\udc80-\udcff]", lambda odd: f"' || x'{ord(odd[0]) & 255:02x}' || '", f"'{text}'")
    return spelt if kind == b"text" else f"CAST({spelt} AS BLOB)"


def database():
    """Rowids are kept, since they order a history. The triggers come last, so that loading fires none."""
    db = sqlite3.connect(ROOT + b"/home/.local/share/dirnotes/dirnotes.db")
    db.text_factory = bytes
    objects = "SELECT type, name, sql FROM sqlite_master WHERE sql NOTNULL AND name NOT GLOB 'dirnotes_search_*'"
    for kind, name, sql in db.execute(objects + " ORDER BY type != 'table', rowid").fetchall():
        yield f"{sql.decode()};"
        if kind == b"table":
            table = name.decode()
            columns = [row[1].decode() for row in db.execute(f"PRAGMA table_info({table})")]
            if b"WITHOUT ROWID" not in sql and b"INTEGER PRIMARY KEY" not in sql:
                columns.insert(0, "rowid")
            rows = db.execute(f"SELECT {', '.join(f'typeof({each}), {each}' for each in columns)} FROM {table}")
            values = [f"({', '.join(map(literal, row[::2], row[1::2]))})" for row in rows]
            if values:
                yield f"INSERT INTO {table} ({', '.join(columns)}) VALUES\n" + ",\n".join(values) + ";"
    yield f"PRAGMA user_version = {db.execute('PRAGMA user_version').fetchone()[0]};"


def word(value):
    value = os.fsencode(value)
    if re.fullmatch(rb"[\w./,=-]+", value):
        return value.decode()
    return "$'" + "".join(chr(b) if 32 <= b < 127 and b not in b"'\\" else f"\\x{b:02x}" for b in value) + "'"


def birth(path):
    return int(subprocess.check_output(["stat", "-c", "%.9W", path]).replace(b".", b""))


def files():
    """In the order of their births, which tells a save from the file that it replaced."""
    paths = [os.path.join(top, name)[2:] for top, folders, names in os.walk(".") for name in folders + names]
    first_names = {}
    for path in sorted([".", *paths], key=lambda each: (not os.path.isdir(each), birth(each), each)):
        status = os.lstat(path)
        if first_names.setdefault(status.st_ino, path) != path:
            yield f"ln {word(first_names[status.st_ino])} {word(path)}"
            continue
        if os.path.islink(path):
            yield f"ln -s {word(os.readlink(path))} {word(path)}"
        elif os.path.isdir(path):
            yield f"mkdir -p {word(path)}"
        elif path.endswith(".jsonl"):
            subprocess.check_call(["cp", path, "../out"])
            yield f"log {word(path)}"
        else:
            with open(path, "rb") as file:
                yield f"file {word(path)} {word(file.read())}"
        for name in sorted(os.listxattr(path, follow_symlinks=False)):
            yield f"  attribute {word(path)} {name} {word(os.getxattr(path, name))}"
        if not status.st_mode & stat.S_IWUSR:
            yield f"  chmod a-w {word(path)}"
        yield f"  was {word(path)} {status.st_ino} {birth(path)} {status.st_mtime_ns}"


for output, lines in (("database.sql", database()), ("files.sh", files())):
    with open(f"../out/{output}", "w", encoding="utf-8") as out:
        out.writelines(f"{line}\n" for line in lines)
