#!/bin/bash
# Has an old release write an untidy home, and records it in format-FORMAT. Run it as root:
#
#     make.sh FORMAT BIN-DIRECTORY
#
# Format 2 is release 1.0.0 (commit 727fb1b), format 3 is 1.1.0 (commit bee5d69), and format 4 is 1.2.0. Format 0 is the
# Python dirnotes's table alone. Release 1.0.0 writes it, since its rows and attributes are the Python tool's.
set -eu
format=$1 bin=$(realpath "$2") here=$(dirname "$(realpath "$0")") root=/var/tmp/old-home

# Permissions must bind the writer, and the logs must not name a real machine.
if [ "$(id -u)" = 0 ]; then
  install -d -o nobody $root
  trap 'rm -rf $root' EXIT
  unshare --uts sh -ec 'hostname desk; exec setpriv --reuid nobody --regid nogroup --clear-groups "$@"' - "$0" "$@"
  rm -rf "$here/format-$format"
  cp -r $root/out "$here/format-$format"
  exit
fi

export HOME=$root/home PATH=$bin:/usr/bin:/bin LANG=C.UTF-8 TZ=CET-1
db=$HOME/.local/share/dirnotes/dirnotes.db
mkdir -p $root/{home,out,work/{sub,folder,undo},other}
cd $root/work

# Formats 0 and 2 order a history by dates in whole seconds.
dn() { [ "$format" -ge 3 ] || sleep 1; dirnotes "$@" >/dev/null; }
since() { [ "$format" -ge "$1" ]; }
new() { for file; do echo "the content of $file" > "$file"; done; }
save() { sed -i 's/^/saved /' "$1"; }

python_writes() {
  /usr/bin/setfattr -n user.xdg.comment -v "$2" "$1"
  /usr/bin/setfattr -n user.xdg.comment.author -v python "$1"
  /usr/bin/setfattr -n user.xdg.comment.date -v "$3" "$1"
  sqlite3 "$db" "INSERT INTO dirnotes
    VALUES ('$PWD/$1', '$(date -r "$1" '+%F %T')', $(stat -c %s "$1"), '$2', '$3', 'python')"
}

odd=($'two\nlines' $'caf\xe9' "it's été")
all=(plain cleared large saved saved-twice saved-unseen moves moves-unseen reused gone linked ahead dolphin locked
  row-deleted folder/inside "${odd[@]}")
new "${all[@]}" python unnoted undo/{a,b,c}
touch empty
ln -s nowhere symlink
ln linked sub/linked-too
dn set 'first note' "${all[@]}" empty symlink folder undo/{a,b}
dn append $'second\n"line", with a ✓' plain symlink "${odd[@]}"
dn set 'second note' saved* moves* gone linked row-deleted folder/inside
dn set "$(printf 'large %.0s' {1..700})" large
dn clear cleared
if since 3; then
  dn tag paid,year=2025,topic/tax plain saved* moves* gone cleared symlink ahead undo/a "${odd[1]}"
  dn untag year=2025 plain saved-twice
  new only-tags
  dn tag draft only-tags
fi

save saved; save saved-twice
mv moves sub/moved; mv folder renamed-folder
dn repair
save saved-twice
dn append 'after two saves' saved-twice
mv reused sub/made-way; new reused
dn set 'a newcomer' reused

if since 3; then
  mkdir shared; new shared/{kept,pruned,disputed,theirs,late,unsent,renames,saved}
  dn set 'pruned draft' shared/pruned
  dn set 'first shared note' shared/*
  dn tag ours shared/{kept,disputed}
  dn sync shared
  dn prune -y --history shared
  dn set 'second shared note' shared/{kept,renames,saved}
  dn sync shared

  there() { (HOME=$root/other; cd ~/shared; "$@"); }
  cp -r shared ../other
  there dn sync
  own=$(ls shared/.dirnotes/*.jsonl)
  fetch() { there dn sync; rsync -r --exclude "${own##*/}" ../other/shared/.dirnotes/*.jsonl shared/.dirnotes; }
  there new absent
  there dn set 'from the other machine' theirs disputed absent
  there dn tag theirs disputed
  dn set 'from this machine' shared/disputed
  dn tag mine shared/disputed
  mv shared/renames shared/renamed; save shared/saved
  new brought; dn set 'private draft' brought; dn set 'brought along' brought; dn mv brought shared
  fetch
  dn sync shared
  there dn set 'not taken in yet' late
  dn set 'written last' shared/unsent
fi

# The database misses one write, and the attributes miss another.
chmod 400 "$db"; dn set 'only in the attributes' ahead || true; chmod 600 "$db"
if since 2; then chmod 444 locked; dn set 'only in the database' locked; fi

dn set 'third note' undo/{a,b}
dn set 'a mistake' undo/{a,b}
if since 3; then dn undo; dn tag later undo/{a,c}; else dn undo undo/{a,b}; fi
dn append appended undo/{b,c}
dn clear undo/a

# No repair sees what follows.
if since 3; then fetch; fi
save saved-unseen
mv moves-unseen sub/moved-unseen
rm gone
/usr/bin/setfattr -n user.xdg.comment -v 'from Dolphin' dolphin
python_writes python 'an old row' '2020-01-01 00:00:00'
python_writes python 'a newer row' '2021-01-01 00:00:00'
sqlite3 "$db" "DELETE FROM dirnotes WHERE name = '$PWD/row-deleted' AND comment = 'first note';
  INSERT INTO dirnotes (name, comment) VALUES (NULL, 'no name'), ('$PWD/never-there', NULL)"

if [ "$format" = 0 ]; then
  sqlite3 "$db" '.dump dirnotes' | sqlite3 ../python.db
  sqlite3 ../python.db 'CREATE INDEX dirnotes_i ON dirnotes(name)'
  mv ../python.db "$db"
  # The Python tool leaves no such mark.
  /usr/bin/setfattr -x user.xdg.comment.ahead ahead
fi

python3 "$here/record.py" $root

ask() { echo "\$ $1"; eval "$1" | sed "s|$root|@ROOT@|g"; }
{
  ask 'dirnotes export -R --format jsonl'
  ask 'dirnotes export -R --format jsonl --history'
  ask 'dirnotes history --json gone'
  ask 'dirnotes find --json newcomer'
  ask 'dirnotes find --json saves'
  if since 3; then
    ask 'dirnotes history --tags --json gone'
    ask "dirnotes find --json -w 'tag:draft OR tag:mine'"
  fi
} > ../out/answers.txt

for _ in 1 2 3 4; do
  if since 3; then undo='dirnotes undo'; else sleep 1; undo='dirnotes undo undo/b'; fi
  ask "$undo; dirnotes export --format jsonl undo"
done > ../out/undoing.txt
