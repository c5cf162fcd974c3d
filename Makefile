# GNU make. On FreeBSD, run gmake.

VERSION := $(shell cat VERSION)
PREFIX ?= /usr/local
DOTNET ?= dotnet
# Passed to every restore, such as --source FOLDER for an offline build.
RESTORE_FLAGS ?=

export DOTNET_CLI_TELEMETRY_OPTOUT := 1
export DOTNET_NOLOGO := 1
BUILD_FLAGS := --configuration Release --disable-build-servers

# The names that are ours alone, and those that belong to the tools we stand in for.
OWN_NAMES := dirnotes-cli dirnotes-tui dirnotes-gui dirnotes-list xattr-compat
DROP_IN_NAMES := xattr getfattr aget setfattr list

SOURCES := VERSION global.json $(wildcard Directory.*) $(shell find src -type f)
PUBLISHED := artifacts/native

.PHONY: all toolchain install uninstall pack lint test bench clean
.DELETE_ON_ERROR:

all: dist/bin/dirnotes

toolchain:
	@packaging/check-toolchain.sh $(DOTNET)

dist/bin/dirnotes: $(SOURCES) | toolchain
	$(DOTNET) publish src/Dirnotes $(BUILD_FLAGS) --use-current-runtime --output $(PUBLISHED) $(RESTORE_FLAGS)
	rm -rf dist/bin
	mkdir -p dist/bin
	for name in $(OWN_NAMES) $(DROP_IN_NAMES); do ln -s dirnotes dist/bin/$$name; done
	if [ -f $(PUBLISHED)/libe_sqlite3.so ]; then cp $(PUBLISHED)/libe_sqlite3.so dist/bin/; fi
	cp $(PUBLISHED)/dirnotes $@

# The executable lives in lib/dirnotes, so that the bundled SQLite can lie beside it.
LIB := $(DESTDIR)$(PREFIX)/lib/dirnotes
BIN := $(DESTDIR)$(PREFIX)/bin

install: all
	install -d "$(BIN)" "$(LIB)/bin"
	install -m 755 dist/bin/dirnotes "$(LIB)/dirnotes"
	if [ -f dist/bin/libe_sqlite3.so ]; then install -m 644 dist/bin/libe_sqlite3.so "$(LIB)/"; fi
	for name in dirnotes $(OWN_NAMES); do ln -sf ../lib/dirnotes/dirnotes "$(BIN)/$$name"; done
	for name in $(DROP_IN_NAMES); do ln -sf ../dirnotes "$(LIB)/bin/$$name"; done

uninstall:
	for name in dirnotes $(OWN_NAMES); do rm -f "$(BIN)/$$name"; done
	rm -rf "$(LIB)"

pack: toolchain
	$(DOTNET) pack src/Dirnotes.Xattr $(BUILD_FLAGS) --output dist $(RESTORE_FLAGS)

lint: toolchain
	$(DOTNET) build dirnotes.sln $(BUILD_FLAGS) $(RESTORE_FLAGS)
	$(DOTNET) format dirnotes.sln --verify-no-changes --no-restore

test: all
	@tests/install-packages.sh
	$(DOTNET) test dirnotes.sln $(BUILD_FLAGS) $(if $(FILTER),--filter '$(FILTER)')

# ONLY=word runs the benchmarks whose group has that name.
bench: all
	@tests/install-packages.sh
	$(DOTNET) run --project tests/Dirnotes.Bench $(BUILD_FLAGS) -- dist/bin $(ONLY)

clean:
	rm -rf artifacts dist
