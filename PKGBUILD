# Builds the checkout that it lies in: makepkg -si

pkgname=dirnotes
pkgver=$(sed -n '1s/.*(\(.*\)).*/\1/p' "${startdir:-.}/debian/changelog")
pkgrel=1
pkgdesc='Put a note on any file, and keep it'
arch=(x86_64 aarch64)
license=(MIT)
depends=(glibc ncurses sqlite)
makedepends=('dotnet-sdk>=10')
optdepends=('gtk4: the desktop browser' 'xdg-utils: opening files from the terminal browser')
options=(!debug)

# By default makepkg works in ./src, and may delete it. Here that holds the sources.
BUILDDIR=$startdir/artifacts/arch

build() {
  make -C "$startdir"
}

package() {
  make -C "$startdir" install DESTDIR="$pkgdir" PREFIX=/usr SQLITE=system
  install -D -m 644 "$startdir/debian/copyright" "$pkgdir/usr/share/licenses/$pkgname/LICENSE"
}
