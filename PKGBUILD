# Builds the checkout that it lies in: makepkg -si

pkgbase=dirnotes
pkgname=(dirnotes dirnotes-file-managers)
pkgver=$(sed -n '1s/.*(\(.*\)).*/\1/p' "${startdir:-.}/debian/changelog")
pkgrel=1
pkgdesc='Put a note on any file, and keep it'
arch=(x86_64 aarch64)
license=(MIT Apache-2.0 Zlib BSD-2-Clause Unicode-3.0)
makedepends=('dotnet-sdk>=10.0' 'dotnet-sdk<10.1')
options=(!debug)

# By default makepkg works in ./src, and may delete it. Here that holds the sources.
BUILDDIR=$startdir/artifacts/arch

build() {
  make -C "$startdir"
}

package_dirnotes() {
  depends=(glibc libunistring ncurses pcre2 sqlite)
  optdepends=('git: synced folders in a work tree' 'gtk4: the desktop browser'
    'perl-image-exiftool: importing and exporting XMP' 'xdg-utils: opening files from the terminal browser')
  make -C "$startdir" install DESTDIR="$pkgdir" PREFIX=/usr SQLITE=system
}

package_dirnotes-file-managers() {
  pkgdesc='Notes and tags in Nautilus, Nemo and Caja'
  arch=(any)
  license=(MIT)
  depends=(dirnotes gtk4)
  optdepends=('nautilus-python: for Nautilus' 'nemo-python: for Nemo' 'python-caja: for Caja')
  make -C "$startdir" install-extension DESTDIR="$pkgdir" PREFIX=/usr
  install -D -m 644 "$startdir/LICENSE" "$pkgdir/usr/share/licenses/$pkgname/LICENSE"
}
