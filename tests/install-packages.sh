#!/bin/sh
# Installs the Debian packages that the tests and benchmarks need and that are missing, and any named as arguments.
set -eu

# libunistring-dev brings the library, whose package has another name in each release of Debian.
wanted="attr xattr sqlite3 strace time util-linux bsdutils e2fsprogs binutils vim git rsync procps tmux libncursesw6
  libpcre2-8-0 libunistring-dev libimage-exiftool-perl
  libgtk-4-1 adwaita-icon-theme librsvg2-common fonts-dejavu-core gsettings-desktop-schemas xvfb xdotool openbox imagemagick desktop-file-utils
  mandoc zsh fish fzf lf ranger nnn file xfsprogs btrfs-progs exfatprogs exfat-fuse fuse3 libglib2.0-bin
  acl gvfs dbus-daemon gnumeric libfuse3-dev pkgconf locales systemd
  sway wtype python3-gi gir1.2-gtk-4.0 shared-mime-info $*"

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian. The tests need the equivalents of: $wanted" >&2
  exit 0
fi

missing=""
for package in $wanted; do
  [ "$(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null)" = installed ] || missing="$missing $package"
done
[ -n "$missing" ] || exit 0

sudo=""
[ "$(id -u)" = 0 ] || sudo="sudo "
command="${sudo}apt-get update -qq && ${sudo}env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends$missing"
echo "$command"
sh -c "$command" >/dev/null
