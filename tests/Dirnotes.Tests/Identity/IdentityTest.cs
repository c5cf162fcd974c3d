using System.Text.Json;

namespace Dirnotes.Tests.Identity;

/// <summary>A few files with different contents, and ways to ask whose note is whose.</summary>
public abstract class IdentityTest : EndToEnd
{
    protected IdentityTest() => Ok("mkdir sub; echo 'content of a' > a; echo 'content of b, longer' > b");

    protected string? Note(string file) =>
        Sh($"dirnotes get {Q(file)}") is { Status: 0 } found ? found.Quiet()[..^1] : null;

    /// <summary>The texts that the history command shows, oldest first.</summary>
    protected string[] Entries(string file, string environment = "") =>
        [
            .. Sh($"{environment} dirnotes history --json {Q(file)}")
                .Lines.Reverse()
                .Select(line => JsonDocument.Parse(line).RootElement.GetProperty("note").GetString()!),
        ];

    /// <summary>What a search prints, with paths from the working directory.</summary>
    protected string Found(string query) => Sh($"dirnotes find {query}").Out.Replace($"{Work}/", "");

    /// <summary>A check holds at once, and still after a repair, which leaves nothing for a second one to do.</summary>
    protected void WithAndWithoutRepair(Action check)
    {
        string Stored() => Ok($"getfattr -Rhd . 2>/dev/null || true; cksum {DatabaseFile}");

        // The first read may store the rows that other programs have added.
        Sh("dirnotes log");
        string before = Stored();
        check();
        Assert.Equal(before, Stored());
        Sh("dirnotes repair").Warned();
        check();
        before = Stored();
        Ok("dirnotes repair");
        Assert.Equal(before, Stored());
    }

    /// <summary>Adds a row and sets the attributes, as the Python dirnotes does.</summary>
    protected void PythonWrites(string file, string text) =>
        Ok(
            $"""
            now=$(date '+%F %T'); setfattr -n {Comment} -v {Q(text)} {file}
            setfattr -n {Comment}.author -v py {file}; setfattr -n {Comment}.date -v "$now" {file}
            sqlite3 {DatabaseFile} "INSERT INTO dirnotes
              VALUES ('$PWD/{file}', '$(date -r {file} '+%F %T')', $(stat -c %s {file}), '{text}', '$now', 'py')"
            """
        );
}
