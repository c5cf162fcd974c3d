#!/bin/sh
# Puts Debian's arm64 builds of the libraries that dirnotes loads on first use into the folder $1, for qemu.
# apt gets lists of its own, so this needs no root and adds no architecture to the system.
set -eu

mkdir -p "$1"
target=$(cd "$1" && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir -p lists/partial cache
touch status

apt_arm64() {
  apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o APT::Sandbox::User="$(id -un)" \
    -o Dir::State::Lists="$work/lists" -o Dir::State::Status="$work/status" -o Dir::Cache="$work/cache" "$@"
}

apt_arm64 update
apt_arm64 download libpcre2-8-0 '?name(^libunistring[0-9]+$)'
for package in ./*.deb; do dpkg-deb --extract "$package" root; done

# make knows the folder by PCRE2, so that comes last.
libraries=root/usr/lib/aarch64-linux-gnu
cp -L "$libraries"/libunistring.so.? "$libraries/libpcre2-8.so.0" "$target"
