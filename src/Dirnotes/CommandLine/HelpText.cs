using Dirnotes.Browsing;
using Dirnotes.Platform.Text;

namespace Dirnotes.CommandLine;

/// <summary>The text of <c>--help</c>.</summary>
internal static class HelpText
{
    private const int Width = 79;
    private const int WidestTerm = 24;

    /// <summary>
    /// The overview's groups, the everyday ones first. A command that none of them names is listed under "More".
    /// </summary>
    private static (string Title, string[] Names)[] Groups =>
        [
            ("Notes", ["set", "get", "append", "edit", "clear"]),
            ("Tags", ["tag", "untag", "tags"]),
            ("Find", ["ls", "find", "view", "tui", "gui"]),
            ("Go back", ["undo", "history", "log"]),
            ("Other machines, drives and tools", ["sync", "cp", "mv", "export", "import"]),
            ("Upkeep", ["status", "repair", "watch", "prune", "doctor"]),
        ];

    public static void Write(Output output, Syntax syntax, string name)
    {
        output.Line($"{name} - {syntax.Summary}").Line();
        for (int i = 0; i < syntax.Usage.Length; i++)
        {
            output.Line($"{(i == 0 ? "Usage:" : "      ")} {name} {syntax.Usage[i]}".TrimEnd());
        }

        foreach (string paragraph in Paragraphs(syntax))
        {
            output.Line();
            TextLayout.Wrap(paragraph, Width).ForEach(line => output.Line(line));
        }

        WriteTable(output, "Options", [.. syntax.Options.Select(option => (Term(option), Explain(option)))]);
        output.Line().Line(syntax.Examples.Length == 1 ? "Example:" : "Examples:");
        foreach (Example example in syntax.Examples)
        {
            output.Line($"  # {example.Purpose}").Line($"  {example.Command}");
        }
    }

    public static Output WriteOverview(Output output)
    {
        output
            .Line("dirnotes - put a note on any file, and keep it")
            .Line()
            .Line("Usage: dirnotes COMMAND [ARGUMENTS]")
            .Line("       dirnotes [OPTIONS] [PATH]")
            .Line()
            .Line("Without a command, it opens a browser: in a window, or else in the terminal.");

        Dictionary<string, string> summaries = Registry
            .All()
            .Where(syntax => !syntax.IsApplet)
            .ToDictionary(syntax => syntax.Name, syntax => syntax.Summary);
        string[] others = [.. summaries.Keys.Except(Groups.SelectMany(group => group.Names))];
        int column = summaries.Keys.Max(name => name.Length);
        foreach ((string title, string[] names) in Groups.Append(("More", others)))
        {
            WriteTable(output, title, [.. names.Select(name => (name.PadRight(column), summaries[name]))]);
        }

        IEnumerable<string> standIns = Registry.All().Where(syntax => syntax.IsApplet).Select(syntax => syntax.Name);
        return output
            .Line()
            .Line($"Stand-ins: {string.Join(", ", standIns)}")
            .Line()
            .Line("Example:")
            .Line("  dirnotes set 'signed copy' lease.pdf && dirnotes ls")
            .Line()
            .Line("Each command has its own --help.");
    }

    private static IEnumerable<string> Paragraphs(Syntax syntax) =>
        syntax
            .Description.Split("\n\n", StringSplitOptions.RemoveEmptyEntries)
            .Select(paragraph => paragraph.Replace('\n', ' '));

    public static string Explain(Option option) =>
        option.Choices is null ? option.Help : $"{option.Help}: {option.ChoicesText}";

    private static void WriteTable(Output output, string heading, List<(string Term, string Meaning)> rows)
    {
        int column = 4 + Math.Min(WidestTerm, rows.Max(row => row.Term.Length));
        output.Line().Line($"{heading}:");
        foreach ((string term, string meaning) in rows)
        {
            string lead = $"  {term}  ";
            if (lead.Length > column)
            {
                output.Line(lead.TrimEnd());
                lead = "";
            }

            foreach (string line in TextLayout.Wrap(meaning, Width - column))
            {
                output.Line(lead.PadRight(column) + line);
                lead = "";
            }
        }
    }

    private static string Term(Option option) =>
        $"{(option.Letters.Length == 0 ? "    " : "")}{string.Join(", ", option.Spellings)} {option.Placeholder}".TrimEnd();
}
