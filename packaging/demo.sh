#!/bin/sh
# Shows dirnotes at work in a scratch directory, with a scratch HOME. $1 is the directory that holds the executable.
set -eu

bin=$(cd "$1" && pwd)

# /tmp is often a tmpfs, which before Linux 6.6 has no extended attributes.
scratch=$(mktemp -d "${TMPDIR:-/var/tmp}/dirnotes-demo.XXXXXX")
trap 'rm -rf "$scratch"' EXIT
unset XDG_CONFIG_HOME XDG_DATA_HOME XDG_STATE_HOME DIRNOTES_CONFIG
export HOME="$scratch" PATH="$bin:$PATH"

# Without a config of its own, the demo would use the database that /etc/dirnotes.conf may name.
echo '{}' > "$HOME/.dirnotes.conf"
mkdir -p "$HOME/papers/2026"
cd "$HOME/papers"
echo 'Rent: 900' > lease.txt
echo 'Boiler: 240' > invoice-7.txt
echo 'Roof: 1800' > invoice-8.txt

explain() {
  printf '\n# %s\n' "$1"
}

run() {
  printf '$ %s\n' "$1"
  eval "$1" 2>&1
}

explain 'Put notes and tags on files.'
run "dirnotes set 'signed copy, sent in May' lease.txt"
run "dirnotes set 'boiler service' invoice-7.txt"
run 'dirnotes tag tax,amount=240 invoice-7.txt'
run 'dirnotes tag tax,amount=1800 invoice-8.txt'
run 'dirnotes ls --tags'

explain "A note stays with its file through an ordinary mv and an editor's save."
run 'mv lease.txt 2026/flat.txt'
run 'dirnotes get 2026/flat.txt'
run 'sed -i.bak s/240/245/ invoice-7.txt && rm invoice-7.txt.bak'
run 'dirnotes get invoice-7.txt'

explain 'Find files by their notes, or by the values of their tags.'
run 'dirnotes find signed'
run "dirnotes find --tags --where 'tag:amount>1000'"

explain 'Every edit can be taken back.'
run 'dirnotes set oops 2026/flat.txt'
run 'dirnotes undo'
run 'dirnotes history 2026/flat.txt'

cat <<END

That was a scratch directory, and your own files and notes are untouched.

To install dirnotes:
    sudo make install                    # or, for you alone: make install PREFIX=~/.local

To open a browser, even before you install:
    $1/dirnotes-tui                # in this terminal
    $1/dirnotes-gui                # in a window
END
