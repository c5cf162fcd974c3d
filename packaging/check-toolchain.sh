#!/bin/sh
# Says plainly what the build lacks, before the SDK fails obscurely. $1 is the dotnet command, and $2 is arm64
# for a cross build.
set -eu

missing() {
  echo "dirnotes cannot be built: $1" >&2
  exit 1
}

command -v "$1" >/dev/null ||
  missing "the .NET 10 SDK is not installed (package dotnet-sdk-10.0 on Debian and Ubuntu, dotnet-sdk on Arch, dotnet on FreeBSD)"
"$1" --list-sdks | grep -q '^10\.0\.' ||
  missing "it needs version 10 of the .NET SDK, and 'dotnet --list-sdks' shows none"
command -v clang >/dev/null || command -v gcc >/dev/null ||
  missing "there is no C toolchain to link with; install gcc or clang (package build-essential on Debian, base-devel on Arch)"
[ -z "${2:-}" ] || { command -v clang && command -v aarch64-linux-gnu-objcopy && [ -f /usr/aarch64-linux-gnu/lib/crt1.o ]; } >/dev/null ||
  missing "a cross build needs clang, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross"
