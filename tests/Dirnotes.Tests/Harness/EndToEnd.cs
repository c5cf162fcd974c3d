namespace Dirnotes.Tests.Harness;

/// <summary>
/// A test of the published executable, whose symlinks come first on PATH. Debian's tools are in /usr/bin.
/// </summary>
public abstract class EndToEnd : Scratch
{
    protected const string PythonSchema = """
        CREATE TABLE dirnotes (name TEXT, date DATETIME, size INTEGER,
            comment TEXT, comment_date DATETIME, author TEXT);
        CREATE INDEX dirnotes_i ON dirnotes(name);
        """;

    protected const string Comment = "user.xdg.comment";

    /// <summary>
    /// A script stands in for the executable, and passes on the name that it was called by. qemu takes a second to
    /// reserve the collector's usual address space.
    /// </summary>
    private const string CopyEmulated = """
        cp -a dist/arm64/bin/. artifacts/arm64-libraries/. $d; mv $d/dirnotes $d/dirnotes.arm64
        qemu='DOTNET_GCRegionRange=40000000 exec /usr/bin/qemu-aarch64 -L /usr/aarch64-linux-gnu'
        qemu="$qemu -E LD_LIBRARY_PATH=$d"
        printf '#!/bin/sh\n%s -0 "$0" %s "$@"\n' "$qemu" $d/dirnotes.arm64 > $d/dirnotes
        chmod +x $d/dirnotes
        """;

    /// <summary>A copy of dist/bin, since another user may not be able to reach the checkout.</summary>
    private static readonly Lazy<string> Published = new(() =>
    {
        string copy = Shell
            .Run(
                "d=$(mktemp -d /var/tmp/dirnotes-bin-XXXXXXXX); "
                    + $"{(IsEmulated ? CopyEmulated : "cp -a dist/bin/. $d")}; chmod -R a+rX $d; echo $d",
                Shell.Checkout
            )
            .Quiet()
            .TrimEnd();
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Directory.Delete(copy, recursive: true);
        return copy;
    });

    protected EndToEnd() => Variables["PATH"] = $"{Bin}:{Variables["PATH"]}";

    protected static bool IsEmulated => Environment.GetEnvironmentVariable("DIRNOTES_EMULATE") == "arm64";

    protected static string Bin => Published.Value;

    protected string ConfigFile => $"{Home}/.config/dirnotes/dirnotes.conf";

    protected static string Q(string word) => Shell.Quote(word);

    protected void Configure(string json) => Ok($"mkdir -p ~/.config/dirnotes; printf %s {Q(json)} > {ConfigFile}");

    /// <summary>A database as the Python dirnotes leaves it, with rows of name, comment and date.</summary>
    protected void PythonDatabase(params (string Name, string? Text, string? Date)[] rows)
    {
        static string Literal(string? text) => text is null ? "NULL" : $"'{text}'";
        Ok("mkdir -p ~/.local/share/dirnotes");
        Sql(
            PythonSchema
                + string.Concat(
                    rows.Select(row =>
                        $"INSERT INTO dirnotes VALUES ('{Work}/{row.Name}', NULL, NULL, {Literal(row.Text)}, "
                        + $"{Literal(row.Date)}, 'old');"
                    )
                )
        );
    }

    /// <summary>The note in a file's attribute, by Debian's getfattr. Null when there is none.</summary>
    protected string? Attribute(string file) =>
        Sh($"/usr/bin/getfattr -h --only-values -n {Comment} -- {Q(file)}") is { Status: 0 } found ? found.Out : null;

    /// <summary>The texts in the database for a path in the working directory, oldest first.</summary>
    protected string[] History(string file) =>
        [
            .. Sql(
                    $"""
                    SELECT hex(comment) FROM dirnotes WHERE name = CAST(x'{Convert.ToHexString(
                        Xattr.LosslessUtf8.Encode($"{Work}/{file}")
                    )}' AS TEXT)
                    ORDER BY comment_date, rowid
                    """
                )
                .Split('\n')[..^1]
                .Select(hex => Xattr.LosslessUtf8.Decode(Convert.FromHexString(hex))),
        ];

    /// <summary>Waits for another process to bring something about.</summary>
    protected static void Eventually(Func<bool> condition, Func<string> otherwise, int seconds = 30)
    {
        for (long end = Environment.TickCount64 + (seconds * 1000); !condition(); Thread.Sleep(30))
        {
            Assert.True(Environment.TickCount64 < end, Environment.TickCount64 < end ? "" : otherwise());
        }
    }

    /// <summary>Has the sqlite3 shell lock the database, until a file named "unlock" appears in the home.</summary>
    protected void LockDatabase() =>
        Ok(
            $"""
            (echo 'BEGIN EXCLUSIVE;'; echo '.shell touch {Home}/locked'; while [ -d {Home} -a ! -e {Home}/unlock ];
              do sleep 0.1; done) 2>/dev/null | sqlite3 {DatabaseFile} >/dev/null 2>&1 &
            until [ -e {Home}/locked ]; do sleep 0.02; done
            """
        );

    /// <summary>What a script that must succeed shows on a terminal without colours, stderr included.</summary>
    protected string OnTerminal(string script) =>
        Ok($"NO_COLOR=1 SHELL=/bin/bash script -qec {Q(script)} /dev/null").Replace("\r\n", "\n");

    protected void AssertInBothHomes(string file, string text) =>
        Assert.Equal((text, text), (Attribute(file), History(file).LastOrDefault()));
}
