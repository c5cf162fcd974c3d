using System.Text.Json;
using System.Text.RegularExpressions;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Config;

namespace Dirnotes.Tests.Packaging;

public sealed class InstallTests : EndToEnd
{
    private static string MakeInto =>
        $"make -s -C {Shell.Checkout} -o dist/bin/dirnotes DESTDIR=\"$PWD/the stage\" PREFIX=/opt/x";

    [Fact]
    public void An_install_works_and_an_uninstall_leaves_no_file()
    {
        Assert.Equal(
            "f: 'n'\nn\n",
            Ok(
                $"{MakeInto} install install-extension; touch f; p='the stage/opt/x'; \"$p/bin/dirnotes-cli\" -c n f; "
                    + $"\"$p/bin/dirnotes-cli\" f; \"$p/lib/dirnotes/bin/xattr\" -p {Comment} f"
            )
        );
        Assert.Equal("", Ok($"{MakeInto} uninstall; find 'the stage' ! -type d"));
    }

    [Fact]
    public void The_ports_plist_is_what_an_install_stages() =>
        Assert.Equal(Plist.Read(), Ok($"{MakeInto} SQLITE=system UNITDIR= install; cd the*/opt/x; {Plist.OfTree}"));

    [Fact]
    public void Every_name_has_a_link_and_a_clean_manual_page()
    {
        Assert.Equal("", Ok($"{MakeInto} install; find . -name '*.[15]' -print0 | xargs -0 mandoc -Tlint"));
        Assert.All(Registry.All().SelectMany(syntax => syntax.Programs).Append("dirnotes"), name =>
            Assert.Equal("2\n", Ok($"find . -path '*/bin/{name}' -o -name {name}.1 | wc -l"))
        );
    }

    [Theory]
    [InlineData("packaging/dirnotes.conf.5")]
    [InlineData("docs/config.md")]
    public void Every_config_key_is_documented(string page) =>
        Assert.All(typeof(ConfigKeys).GetProperties(), key =>
            Assert.Contains(
                JsonNamingPolicy.SnakeCaseLower.ConvertName(key.Name),
                File.ReadAllText($"{Shell.Checkout}/{page}")
            )
        );

    [Theory]
    [InlineData("bash --norc", "source <(dirnotes completions bash)")]
    [InlineData("zsh -f", "autoload compinit; compinit -u; source <(dirnotes completions zsh)")]
    [InlineData(
        "zsh -f",
        "mkdir ~/z; dirnotes completions zsh > ~/z/_dirnotes; fpath=(~/z $fpath); autoload compinit; compinit -u"
    )]
    [InlineData("fish -N", "set fish_autosuggestion_enabled 0; dirnotes completions fish | source")]
    public void Tab_completes_in_a_real_shell(string shell, string setup)
    {
        string tmux = $"tmux -u -S {Root}/tmux -f /dev/null";
        void Shows(string text) =>
            Eventually(
                () => Ok($"{tmux} capture-pane -p").Contains(text),
                () => $"no '{text}' in:\n{Ok($"{tmux} capture-pane -p; {tmux} kill-server")}"
            );
        Ok(
            $"touch somefile; dirnotes tag holiday,work somefile; {tmux} new-session -d -x 200 {shell}; "
                + $"{tmux} send-keys -l {Q($"{setup}; echo read''y")}; {tmux} send-keys Enter"
        );
        Shows("ready");
        foreach (
            (string typed, string completed) in new[]
            {
                ("dirnotes rep", "air"),
                ("dirnotes repair --pre", "fer"),
                ("dirnotes ls --sort si", "ze"),
                ("dirnotes get som", "efile"),
                ("dirnotes vie", "w"),
                ("dirnotes view --cop", "y"),
                ("dirnotes init zs", "h"),
                ("dirnotes-cli --his", "tory"),
                ("dirnotes tag hol", "iday"),
                ("dirnotes untag holiday,wo", "rk"),
                ("dirnotes tags --rename wo", "rk"),
                ("dirnotes tag work some", "file"),
                ("dirnotes find --where tag:hol", "iday"),
                ("dirnotes ls -w 'beach -tag:wo", "rk"),
                ("dirnotes ls --sort tag:wo", "rk"),
            }
        )
        {
            Ok($"{tmux} send-keys C-u {Q(typed)} Tab");
            Shows(typed + completed);
        }

        Ok($"{tmux} kill-server");
    }

    [Fact]
    public void The_packages_ask_for_the_SDK_that_the_build_accepts()
    {
        JsonElement sdk = JsonDocument.Parse(Read("global.json")).RootElement.GetProperty("sdk");
        Version least = Version.Parse(sdk.GetProperty("version").GetString()!);
        (string from, string below) = (least.ToString(2), $"{least.Major}.{least.Minor + 1}");

        Assert.Equal("latestFeature", sdk.GetProperty("rollForward").GetString());
        Assert.Contains($"'dotnet-sdk>={from}' 'dotnet-sdk<{below}'", Read("PKGBUILD"));
        Assert.Contains($"dotnet>={from}<{below}:", Read("packaging/freebsd/Makefile"));
        Assert.Contains($"dotnet-sdk-{from}", Read("debian/control"));
    }

    [Theory]
    [InlineData("debian/control", "Depends: .*libpcre2-8-0.*libunistring", "Suggests: .*libimage-exiftool-perl")]
    [InlineData("PKGBUILD", " depends=.*libunistring.*pcre2", "'perl-image-exiftool: ")]
    [InlineData("packaging/freebsd/Makefile", "(?s)\nLIB_DEPENDS=.*pcre2.*libunistring", "EXIFTOOL_RUN_DEPENDS=")]
    public void The_packages_declare_what_is_loaded_on_first_use(string file, string required, string optional) =>
        Assert.All([required, optional], pattern => Assert.Matches(pattern, Read(file)));

    [Fact]
    public void Every_library_that_is_compiled_in_is_credited_and_its_licence_is_installed()
    {
        Ok($"{MakeInto} install");
        string Installed(string name) => File.ReadAllText($"{Work}/the stage/opt/x/share/licenses/dirnotes/{name}");
        IEnumerable<string> libraries = Regex
            .Matches(Read("packaging/freebsd/pinned.mk"), @"\t(sqlitepclraw|[a-z.]+?(?=\.core|\.\d))")
            .Select(match => match.Groups[1].Value)
            .Where(name => !name.EndsWith("analyzers"));

        Assert.Contains("wcwidth", libraries);
        Assert.All(libraries, name =>
            Assert.Contains(name, Installed("copyright"), StringComparison.OrdinalIgnoreCase)
        );
        Assert.Contains("END OF TERMS AND CONDITIONS", Installed("Apache-2.0"));
        Assert.All(["zlib-ng", "xxHash", "Unicode data", "LLVM"], name =>
            Assert.Contains(name, Installed("dotnet-notices"))
        );
    }

    [Theory]
    [InlineData("/usr", "lib")]
    [InlineData("/home/u/.local", "share")]
    public void The_watchers_unit_goes_where_systemd_looks(string prefix, string directory) =>
        Assert.Equal(
            $"the stage{prefix}/{directory}/systemd/user/dirnotes-watch.service\n",
            Ok($"{MakeInto} PREFIX={prefix} install; find the* -name '*.service'")
        );

    [Fact]
    public void An_install_does_not_make_dirnotes_open_folders() =>
        Assert.Equal(
            "[MIME Cache]\n",
            Ok($"{MakeInto} install; cd the*/opt/x/share/applications; update-desktop-database .; cat mimeinfo.cache")
        );

    private static string Read(string file) => File.ReadAllText($"{Shell.Checkout}/{file}");
}
