# GNU make. On FreeBSD, run gmake.

VERSION := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' debian/changelog)
PREFIX ?= /usr/local
ZSHDIR ?= $(PREFIX)/share/zsh/site-functions
# SQLITE=system leaves the bundled SQLite out of an install, as distributions want.
SQLITE ?= bundled
# PIE=1 links a position-independent executable. It holds for later runs too, such as make install, until PIE=0.
PIE ?= $(if $(wildcard artifacts/pie-1),1,0)
# Where the watcher's unit goes. Empty for a system without systemd. Outside /usr and /usr/local, as in ~/.local, systemd
# looks only in share.
UNITDIR ?= $(PREFIX)/$(if $(filter /usr /usr/local,$(PREFIX)),lib,share)/systemd/user
# CROSS=arm64 builds for that processor on another, into dist/arm64. It takes clang and Debian's cross tools.
CROSS ?=
# The executable that writes the man pages and completions. A cross build may be given one that is built already.
NATIVE ?= dist/bin/dirnotes
LICENCEDIR ?= $(PREFIX)/share/licenses/dirnotes
DOTNET ?= dotnet
# Passed to every restore, such as --source FOLDER for an offline build.
RESTORE_FLAGS ?=
# The runtime to build for, if not the SDK's portable one. FreeBSD's lang/dotnet has its packs only under the SDK's own name,
# such as freebsd.14-x64, where --use-current-runtime would ask for freebsd-x64.
RUNTIME ?= $(if $(filter FreeBSD,$(shell uname)),$(shell $(DOTNET) --info | sed -n 's/^ *RID: *//p'))
FOR_THIS_MACHINE := $(if $(RUNTIME),--runtime $(RUNTIME),--use-current-runtime)

export DOTNET_CLI_TELEMETRY_OPTOUT := 1
export DOTNET_NOLOGO := 1
LINT_FLAGS := --configuration Release --disable-build-servers
# The analyzers take most of a compile's time, so only make lint runs them.
BUILD_FLAGS := $(LINT_FLAGS) -p:RunAnalyzers=false

# The names that are ours alone, and those that belong to the tools we stand in for.
OWN_NAMES := dirnotes-cli dirnotes-tui dirnotes-gui dirnotes-list xattr-compat
DROP_IN_NAMES := xattr getfattr aget setfattr list

SOURCES := debian/changelog global.json $(wildcard Directory.*) $(shell find src/Directory.* src/Dirnotes* -type f)
PUBLISH := $(DOTNET) publish $(BUILD_FLAGS) -p:Pie=$(PIE) $(RESTORE_FLAGS)
BUILT := dist/$(if $(CROSS),$(CROSS)/)bin
EXTENSION := src/file-managers/dirnotes_columns.py

.PHONY: all demo toolchain install install-extension uninstall pack dist deb arch port lint format test test-slow test-carriers test-headers test-packages test-arm64 bench clean
.DELETE_ON_ERROR:

all: $(NATIVE) $(BUILT)/dirnotes

demo: all
	@packaging/demo.sh dist/bin

toolchain:
	@packaging/check-toolchain.sh $(DOTNET)

# The SDK would not link again for a changed flag alone.
artifacts/pie-$(PIE):
	rm -rf artifacts/pie-* artifacts/bin/*/*/native artifacts/arm64
	mkdir -p artifacts
	touch $@

# $(1) is where the SDK publishes to, and $(2) its flags for the processor.
define publish
	$(PUBLISH) $(2) src/Dirnotes --output $(1)
	rm -rf $(@D)
	mkdir -p $(@D)
	for name in $(OWN_NAMES) $(DROP_IN_NAMES); do ln -s dirnotes $(@D)/$$name; done
	if [ -f $(1)/libe_sqlite3.so ]; then cp $(1)/libe_sqlite3.so $(@D)/; fi
	cp $(1)/dirnotes $@
endef

dist/bin/dirnotes: $(SOURCES) artifacts/pie-$(PIE) | toolchain
	$(call publish,artifacts/native,$(FOR_THIS_MACHINE))

FOR_ARM64 := --runtime linux-arm64 --artifacts-path artifacts/arm64 -p:ObjCopyName=aarch64-linux-gnu-objcopy

dist/arm64/bin/dirnotes: $(SOURCES) artifacts/pie-$(PIE)
	@packaging/check-toolchain.sh $(DOTNET) arm64
	$(call publish,artifacts/arm64/native,$(FOR_ARM64))

# The executable lives in lib/dirnotes, so that the bundled SQLite can lie beside it. The stand-ins and their pages
# stay there too, where they displace nothing; man finds lib/dirnotes/man once lib/dirnotes/bin is on the PATH.
LIB := $(DESTDIR)$(PREFIX)/lib/dirnotes
BIN := $(DESTDIR)$(PREFIX)/bin
SHARE := $(DESTDIR)$(PREFIX)/share
ZSH := $(DESTDIR)$(ZSHDIR)
BASH := $(SHARE)/bash-completion/completions
FISH := $(SHARE)/fish/vendor_completions.d
UNIT := dirnotes-watch.service
ICONS := $(SHARE)/icons/hicolor/scalable/apps
MENUS := $(SHARE)/kio/servicemenus
# Outside the system's own folders, Dolphin runs only a menu that is executable.
MENU_MODE := $(if $(filter /usr,$(PREFIX)),644,755)
LICENCES := $(DESTDIR)$(LICENCEDIR)
FILE_MANAGERS := nautilus nemo caja

install: all
	umask 022; mkdir -p "$(BIN)" "$(LIB)/bin" "$(LIB)/man/man1" "$(SHARE)/man/man1" "$(SHARE)/man/man5" \
	  "$(SHARE)/applications" "$(ICONS)" "$(MENUS)" "$(LICENCES)" "$(BASH)" "$(FISH)" "$(ZSH)"
	install -m 755 $(BUILT)/dirnotes "$(LIB)/dirnotes"
	if [ $(SQLITE) = bundled ] && [ -f $(BUILT)/libe_sqlite3.so ]; then install -m 644 $(BUILT)/libe_sqlite3.so "$(LIB)/"; fi
	set -e; umask 022; for name in dirnotes $(OWN_NAMES); do \
	  ln -sf ../lib/dirnotes/dirnotes "$(BIN)/$$name"; \
	  "$(NATIVE)" man $$name > "$(SHARE)/man/man1/$$name.1"; \
	done
	set -e; umask 022; for name in $(DROP_IN_NAMES); do \
	  ln -sf ../dirnotes "$(LIB)/bin/$$name"; \
	  "$(NATIVE)" man $$name > "$(LIB)/man/man1/$$name.1"; \
	done
	umask 022; "$(NATIVE)" completions bash > "$(BASH)/dirnotes"
	umask 022; "$(NATIVE)" completions fish > "$(FISH)/dirnotes.fish"
	umask 022; "$(NATIVE)" completions zsh > "$(ZSH)/_dirnotes"
	for name in $(OWN_NAMES); do ln -sf dirnotes "$(BASH)/$$name" && ln -sf dirnotes.fish "$(FISH)/$$name.fish"; done
	install -m 644 packaging/dirnotes.conf.5 "$(SHARE)/man/man5/"
	install -m 644 packaging/dirnotes.desktop "$(SHARE)/applications/"
	install -m 644 packaging/dirnotes.svg "$(ICONS)/"
	install -m $(MENU_MODE) packaging/dolphin-menu.desktop "$(MENUS)/dirnotes.desktop"
	install -m 644 debian/copyright packaging/licences/Apache-2.0 artifacts/$(if $(CROSS),$(CROSS)/)native/dotnet-notices "$(LICENCES)/"
ifneq ($(UNITDIR),)
	umask 022; mkdir -p "$(DESTDIR)$(UNITDIR)"; sed 's|@PREFIX@|$(PREFIX)|' packaging/$(UNIT) > "$(DESTDIR)$(UNITDIR)/$(UNIT)"
endif

# For Nautilus, Nemo and Caja. It stands apart, so that dirnotes itself needs no Python.
install-extension:
	set -e; umask 022; for name in $(FILE_MANAGERS); do \
	  mkdir -p "$(SHARE)/$$name-python/extensions"; \
	  install -m 644 $(EXTENSION) "$(SHARE)/$$name-python/extensions/"; \
	done

uninstall:
	for name in $(FILE_MANAGERS); do rm -f "$(SHARE)/$$name-python/extensions/$(notdir $(EXTENSION))"; done
	for name in dirnotes $(OWN_NAMES); do rm -f "$(BIN)/$$name" "$(SHARE)/man/man1/$$name.1" "$(BASH)/$$name" "$(FISH)/$$name.fish"; done
	rm -f "$(ZSH)/_dirnotes" "$(SHARE)/man/man5/dirnotes.conf.5" "$(SHARE)/applications/dirnotes.desktop" "$(ICONS)/dirnotes.svg"
	rm -rf "$(LIB)" "$(MENUS)/dirnotes.desktop" "$(LICENCES)" $(if $(UNITDIR),"$(DESTDIR)$(UNITDIR)/$(UNIT)")

dist deb arch port: all
	MAKE="$(MAKE)" PIE=$(PIE) packaging/build-package.sh $@ $(VERSION) $(CROSS)

pack: toolchain
	$(DOTNET) pack src/Dirnotes.Xattr $(BUILD_FLAGS) --output dist $(RESTORE_FLAGS)

lint: toolchain
	$(DOTNET) build dirnotes.sln $(LINT_FLAGS) $(RESTORE_FLAGS)
	$(DOTNET) build tests/Dirnotes.Empty $(LINT_FLAGS) $(RESTORE_FLAGS)
	Configuration=Release $(DOTNET) format style dirnotes.sln --verify-no-changes --no-restore
	$(DOTNET) tool restore
	$(DOTNET) csharpier check src tests
	@tests/install-packages.sh flake8 mypy
	flake8 src tests packaging
	mypy $(EXTENSION)

format: toolchain
	$(DOTNET) tool restore
	$(DOTNET) csharpier format src tests

# The tests of these categories have targets of their own. The rest are split between test and test-slow.
PLAIN_TESTS := Category!=Packages&Category!=Carriers&Category!=Headers$(if $(FILTER),&$(FILTER))
# A test is slow if its full name holds one of these. Both filters come from this list, so each test is in exactly one.
SLOW := Browsers.Desktop Browsers.Terminal Faults.KillTests Core.Tests.Model.
SPACE := $() $()
QUICK_TESTS := $(subst $(SPACE),&,$(SLOW:%=FullyQualifiedName!~%))
SLOW_TESTS := ($(subst $(SPACE),|,$(SLOW:%=FullyQualifiedName~%)))

# FILTER=Word runs the tests whose name holds that word. Many tests wait for a window or a lock, so each core runs two.
test: CHOSEN := $(QUICK_TESTS)
test-slow: CHOSEN := $(SLOW_TESTS)
test test-slow: all
	@tests/install-packages.sh
	$(DOTNET) test dirnotes.sln $(BUILD_FLAGS) --filter '$(PLAIN_TESTS)&$(CHOSEN)' -- xUnit.MaxParallelThreads=2x

# Debian's Syncthing is too old to carry attributes.
artifacts/syncthing/bin/syncthing:
	micromamba create --yes --quiet --prefix $(CURDIR)/artifacts/syncthing --channel conda-forge 'syncthing>=2'

# Synced folders through real Syncthing nodes, an rclone mount and git. It needs root.
test-carriers: all artifacts/syncthing/bin/syncthing
	@tests/install-packages.sh iproute2 rclone
	$(DOTNET) test tests/Dirnotes.Tests $(BUILD_FLAGS) --filter Category=Carriers

# Zig comes with the C headers of FreeBSD and of Linux, for both processors.
artifacts/zig/bin/zig:
	micromamba create --yes --quiet --prefix $(CURDIR)/artifacts/zig --channel conda-forge 'zig>=0.15,<0.16'

# Checks the constants, offsets and signatures in the Interop folders against each system's headers.
test-headers: artifacts/zig/bin/zig
	$(DOTNET) test tests/Dirnotes.Tests $(BUILD_FLAGS) --filter Category=Headers

ARM64_TOOLS := clang binutils-aarch64-linux-gnu gcc-aarch64-linux-gnu libc6-dev-arm64-cross qemu-user
# An emulated call takes a third of a second, so the tests that make hundreds stay out.
ON_ARM64 := (Dirnotes.Tests.Commands|TaggingTests|CliTests|ListTests|XattrTests)&FullyQualifiedName!~Random

artifacts/arm64-libraries/libpcre2-8.so.0:
	tests/fetch-arm64-libraries.sh $(@D)

# The command line's tests, on the arm64 executable under qemu.
test-arm64: all artifacts/arm64-libraries/libpcre2-8.so.0
	@tests/install-packages.sh $(ARM64_TOOLS)
	$(MAKE) CROSS=arm64
	DIRNOTES_EMULATE=arm64 $(DOTNET) test tests/Dirnotes.Tests $(BUILD_FLAGS) --filter '$(ON_ARM64)$(if $(FILTER),&$(FILTER))'

# Builds each package for real and installs it. It needs root.
test-packages: all
	@tests/install-packages.sh debhelper fakeroot lintian mmdebstrap makepkg pacman-package-manager libarchive-tools zstd \
	  nautilus python3-nautilus nemo nemo-python caja python3-caja at-spi2-core gir1.2-atspi-2.0 $(ARM64_TOOLS)
	$(DOTNET) test tests/Dirnotes.Tests $(BUILD_FLAGS) --filter Category=Packages

artifacts/empty/empty: src/Dirnotes/Native.props artifacts/pie-$(PIE) | toolchain
	$(PUBLISH) $(FOR_THIS_MACHINE) tests/Dirnotes.Empty --output $(@D)
	touch $@

# ONLY=word runs the benchmarks whose group has that name.
bench: all artifacts/empty/empty
	@tests/install-packages.sh
	$(DOTNET) run --project tests/Dirnotes.Bench $(BUILD_FLAGS) -- dist/bin artifacts/empty/empty $(ONLY)

clean:
	rm -rf artifacts dist
