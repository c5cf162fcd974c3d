#!/bin/sh
# Builds one kind of package into dist/: dist, deb, arch or port. Run by make, after a build. $2 is the version,
# and $3 is arm64 for a cross build of dist or deb.
set -eu
kind=$1 name=dirnotes-$2 cross=${3:-} top=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
unset MAKEFLAGS MFLAGS MAKELEVEL CROSS

# Prints the path of each NuGet package that the build restored. The library's analyzer is private to it.
restored() {
  sed -n 's|.*"\(.*\.nupkg\)\.sha512".*|\1|p' artifacts/obj/Dirnotes/project.nuget.cache artifacts/obj/Dirnotes.Xattr/project.nuget.cache | LC_ALL=C sort -u
}

restore() {
  # shellcheck disable=SC2086 # the flags are several words
  "${DOTNET:-dotnet}" restore src/Dirnotes "$@" -p:Configuration=Release ${RESTORE_FLAGS:-} >/dev/null
}

# Copies them into a folder, from which a package builds without a network.
gather() {
  mkdir -p "$1"
  restored | while read -r package; do cp "$package" "$1"; done
}

pack_source() {
  mkdir "$work/$name"
  tar -cf - --exclude=./.git --exclude=./artifacts --exclude=./dist . | tar -xf - -C "$work/$name"
}

archive() {
  tar -czf "$top/dist/$1.tar.gz" --owner=0 --group=0 --numeric-owner -C "$work" "$1"
}

# The build of a package starts from the sources, with a home of its own and no network.
prepare_build() {
  pack_source
  gather "$work/nuget"
  if [ -n "$cross" ]; then
    export NATIVE="$top/dist/bin/dirnotes"
    restore --runtime "linux-$cross"
    gather "$work/nuget"
  fi
  mkdir "$work/home"
  export HOME="$work/home" RESTORE_FLAGS="--source $work/nuget"
  unset NUGET_PACKAGES
  cd "$work/$name"
}

case $cross:$kind in
arm64:arch | arm64:port)
  echo "only dist and deb can be cross-built" >&2
  exit 2
  ;;
esac

# Another publish or test may have restored something else since the build.
restore --use-current-runtime

case $kind in
dist)
  pack_source
  archive "$name"
  binary=$name-$(uname -sm | tr 'A-Z ' 'a-z-')
  [ -z "$cross" ] || binary=$name-linux-aarch64
  "$MAKE" -s install install-extension DESTDIR="$work" PREFIX="/$binary" UNITDIR= CROSS="$cross"
  cp LICENSE README.md "$work/$binary"
  cp debian/copyright "$work/$binary/COPYRIGHT"
  archive "$binary"
  ;;
deb)
  prepare_build
  # Debian has no package of the .NET SDK, so make checks for it instead of dpkg.
  dpkg-buildpackage --build=binary --no-sign --no-check-builddeps ${cross:+--host-arch "$cross"}
  cp ../*.deb "$top/dist"
  ;;
arch)
  prepare_build
  # makepkg refuses to run as root.
  drop=""
  if [ "$(id -u)" = 0 ]; then
    chown -R 65534:65534 "$work"
    drop="setpriv --reuid 65534 --regid 65534 --clear-groups"
  fi
  PKGEXT=.pkg.tar.zst $drop makepkg --nodeps
  cp ./*.pkg.tar.zst "$top/dist"
  ;;
port)
  # The compiler and runtime packs come with the SDK, which on FreeBSD is the lang/dotnet port.
  ours=$(restored | sed 's|.*/||' | grep -Ev '^(runtime\.|microsoft\.(dotnet|net|netcore|aspnetcore)\.)')
  {
    printf '# Written by "make port".\nDISTVERSION=\t%s\nNUGET_PACKAGES=' "$2"
    echo "$ours" | while read -r package; do printf ' \\\n\t%s' "$package"; done
    echo
  } >packaging/freebsd/pinned.mk
  pack_source
  rm -rf dist/freebsd
  mkdir -p dist/freebsd/distfiles
  gather dist/freebsd/sdk-packs
  echo "$ours" | while read -r package; do mv "dist/freebsd/sdk-packs/$package" dist/freebsd/distfiles; done
  archive "$name"
  cp "dist/$name.tar.gz" dist/freebsd/distfiles
  ;;
esac
