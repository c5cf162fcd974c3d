#!/bin/sh
# Says plainly what the build lacks, before the SDK fails obscurely. $1 is the dotnet command.
set -eu

missing() {
  echo "dirnotes cannot be built: $1" >&2
  exit 1
}

command -v "$1" >/dev/null ||
  missing "the .NET 10 SDK is not installed (package dotnet-sdk-10.0 on Debian and Ubuntu, dotnet-sdk on Arch, dotnet on FreeBSD)"
"$1" --list-sdks | grep -q '^10\.' ||
  missing "it needs version 10 of the .NET SDK, and 'dotnet --list-sdks' shows none"
command -v clang >/dev/null || command -v gcc >/dev/null ||
  missing "there is no C toolchain to link with; install gcc or clang (package build-essential on Debian, base-devel on Arch)"
