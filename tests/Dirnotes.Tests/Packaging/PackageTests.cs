using Dirnotes.Browsing;
using static Dirnotes.Tests.Packaging.Built;

namespace Dirnotes.Tests.Packaging;

/// <summary>
/// Each package is built for real and installed. These take minutes, and run by <c>make test-packages</c>.
/// </summary>
[Trait("Category", "Packages")]
[Collection(Collection)]
public sealed class PackageTests : EndToEnd
{
    private const string UseIt = "touch f && dirnotes set kept f && dirnotes ls --noted";

    public PackageTests() =>
        Variables["PATH"] = $"/usr/sbin:/usr/bin:/sbin:/bin:{Environment.GetEnvironmentVariable("PATH")}";

    [Fact]
    public void The_debs_pass_lintian_and_notes_outlive_install_upgrade_and_purge()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to enter a Debian root");
        Make("deb");
        Sh($"lintian --fail-on error {Deb("dirnotes")} {Deb("dirnotes-*", "all")}", seconds: 300).Warned();
        Shell
            .Run(
                """
                . /etc/os-release
                unistring=$(dpkg-query -W -f '${Depends}' libunistring-dev | grep -o 'libunistring[0-9]*')
                apt-get indextargets --format 'deb $(REPO_URI) $(RELEASE) $(COMPONENT)' "Release: $VERSION_CODENAME" \
                  | sort -u |
                  mmdebstrap --quiet --variant=essential \
                    --include="libsqlite3-0,libncursesw6,libpcre2-8-0,$unistring,passwd" \
                    "$VERSION_CODENAME" root -
                """,
                Work,
                seconds: 600
            )
            .Warned();
        Sh(
                $"""
                cp {Deb("dirnotes")} root/old.deb; cp {Deb("dirnotes-xattr", "all")} root/xattr.deb
                dpkg-deb -R root/old.deb next; sed -i '/^Version:/s/$/+1/' next/DEBIAN/control
                dpkg-deb -b next root/new.deb
                chroot root sh -ec 'test -z "$(command -v dotnet)"; dpkg -i /old.deb /xattr.deb; useradd -m user'
                """
            )
            .Warned();
        Assert.Equal(
            "Apache-2.0.gz\ncopyright\ndotnet-notices.gz\n",
            Ok("ls root/usr/share/doc/dirnotes | grep -E 'Apache|copyright|notices'")
        );
        Mount("proc", "root/proc");

        string AsUser(string script) =>
            Ok($"HOME=/home/user chroot --userspec=1000:1000 root sh -ec {Q($"cd; {script}")}");
        Assert.Equal(
            "f\tkept\nuser.a: 1\n",
            AsUser($"{UseIt}; touch g; xattr -w user.a 1 g; xattr -l g; xattr -d user.a g; xattr g")
        );
        Assert.Equal(
            "kept\n",
            AsUser($"/usr/lib/dirnotes/bin/getfattr --only-values -n {Comment} f; echo; test ! -e /usr/bin/getfattr")
        );
        Assert.Equal(
            "Café\nCafé\n",
            AsUser("dirnotes set Café g; dirnotes find CAFÉ | cut -f2; dirnotes find -w '/^ca.é$/' | cut -f2")
        );
        Sh("chroot root dpkg -i /new.deb").Warned();
        Assert.Equal("kept\n", AsUser("dirnotes-cli -nd f"));
        Assert.Equal(
            "",
            Sh("chroot root dpkg --purge dirnotes dirnotes-xattr >&2; find root/usr -name '*dirnotes*' -o -name xattr")
                .Warned()
        );
        Assert.Equal(
            ("kept", "kept\n"),
            (
                Attribute("root/home/user/f"),
                Ok("sqlite3 root/home/user/.local/share/dirnotes/dirnotes.db 'SELECT comment FROM dirnotes LIMIT 1'")
            )
        );
    }

    [Fact]
    public void Makepkg_builds_what_pacman_installs()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, for pacman");
        Make("arch");
        Sh(
                "mkdir -p root/db; printf '[options]\\nSigLevel = Never\\n' > conf; "
                    + "pacman -U --config conf --root root --dbpath root/db -dd --noconfirm "
                    + $"{Dist}/*-{Release}-*.pkg.tar.zst"
            )
            .Warned();
        Assert.Equal("f\tkept\n", Ok($"PATH=$PWD/root/usr/bin:$PATH; {UseIt}"));
        Assert.Equal(
            Plist.Read(),
            Ok(
                $"cd root/usr; rm -r share/licenses/*-managers share/{{nautilus,nemo,caja}}-python/extensions/*.py "
                    + $"lib/systemd/user/dirnotes-watch.service; {Plist.OfTree}"
            )
        );
    }

    [Fact]
    public void A_clone_builds_offline_from_the_ports_pinned_packages_as_PIE_and_installs_without_the_checkout()
    {
        string pinned = File.ReadAllText($"{Shell.Checkout}/packaging/freebsd/pinned.mk");
        Make("port");
        Assert.Equal(pinned, File.ReadAllText($"{Shell.Checkout}/packaging/freebsd/pinned.mk"));

        // The clone is of the files as they are now, committed or not.
        Sh(
                $"""
                mkdir feed origin; cp {Dist}/freebsd/sdk-packs/* feed
                for p in $(grep -o '[^[:space:]]*nupkg' {Shell.Checkout}/packaging/freebsd/pinned.mk);
                  do cp {Dist}/freebsd/distfiles/$p feed; done
                tar -xzf {Dist}/freebsd/distfiles/*.tar.gz -C origin --strip-components=1
                (cd origin; git init -q; git add -A; git -c user.name=test -c user.email=test@example.invalid commit \
                  -qm all)
                git clone -q file://$PWD/origin clone
                unshare --net --map-root-user make -C clone install PIE=1 PREFIX=$PWD/prefix \
                  RESTORE_FLAGS="--source $PWD/feed"
                rm -rf clone origin
                """,
                seconds: 900
            )
            .Warned();
        Assert.Equal(
            "f\tkept\n",
            Ok($"PATH=$PWD/prefix/bin:$PATH; {UseIt}; ! grep -rl {Work}/clone prefix; find prefix -xtype l")
        );
        Assert.Contains("PIE", Ok("readelf -d prefix/lib/dirnotes/dirnotes"));
    }

    [Fact]
    public void The_binary_tarball_runs_wherever_it_is_unpacked_with_its_own_SQLite()
    {
        Make("dist");
        Assert.Equal(
            "f\tkept\n",
            Ok(
                $"mkdir 'any where'; tar -xzf {Dist}/dirnotes-{Release}-linux-$(uname -m).tar.gz -C any* "
                    + $"--strip-components=1; PATH=\"$PWD/any where/bin:$PATH\"; {UseIt}"
            )
        );
        Assert.Contains(
            "any where/lib/dirnotes/libe_sqlite3.so",
            Ok("strace -e trace=openat any*/bin/dirnotes get f 2>&1")
        );
    }

    [Fact]
    public void The_deb_and_the_tarball_are_cross_built_for_arm64()
    {
        Make("deb CROSS=arm64");
        Make("dist CROSS=arm64");
        Ok(
            $"dpkg -x {Deb("dirnotes", "arm64")} deb; mkdir tar; "
                + $"tar -xzf {Dist}/dirnotes-{Release}-linux-aarch64.tar.gz -C tar --strip-components=1; touch f"
        );
        const string Emulate = "qemu-aarch64 -L /usr/aarch64-linux-gnu";

        Assert.Matches(@"libc6(:arm64)? \(>= 2\.\d+\)", Ok($"dpkg -f {Deb("dirnotes", "arm64")} Depends"));
        Assert.Equal(
            "kept\n",
            Ok($"{Emulate} tar/bin/dirnotes set kept f; {Emulate} deb/usr/bin/xattr-compat -p {Comment} f")
        );
        Assert.Equal(["kept"], History("f"));
    }
}
