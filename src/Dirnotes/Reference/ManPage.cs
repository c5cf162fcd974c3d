using Dirnotes.CommandLine;
using Dirnotes.Platform.Text;

namespace Dirnotes.Reference;

/// <summary>Manual pages in man(7).</summary>
internal static class ManPage
{
    private const string AboutDirnotes = """
        A note is text of up to 1 MiB, with an author and a date. It has two homes: the file's extended attributes,
        which travel with the file, and a database, which knows the file and keeps the history. A write goes to the
        database first, and fails without a change if the database cannot take it. A file that cannot have attributes
        has its note in the database alone. A read falls back from one home to the other, and repair brings them back
        in step.

        Without a command, dirnotes opens the desktop browser when there is a display, and otherwise the terminal one.
        The exit status is 0, 1 when something failed or was not found, or 2 for wrong usage.
        """;

    public static string OfDirnotes() =>
        Page(
            "dirnotes",
            "put a note on any file, and keep it",
            [
                ".SH SYNOPSIS",
                .. Synopsis("dirnotes", ["COMMAND [ARGUMENTS]", "[OPTIONS] [PATH]"]),
                ".SH DESCRIPTION",
                .. Paragraphs(AboutDirnotes).Skip(1),
                ".SH COMMANDS",
                .. Registry
                    .All()
                    .Where(syntax => !syntax.IsApplet)
                    .SelectMany(syntax =>
                        (string[])
                            [
                                $".SS {Escape($"{syntax.Name} - {syntax.Summary}")}",
                                .. Synopsis(syntax.Title, syntax.Usage),
                                .. Paragraphs(syntax.Description),
                                .. Options(
                                    syntax.Options.Where(option => option.Name is not ("help" or "version" or "config"))
                                ),
                                .. Examples(syntax),
                            ]
                    ),
                ".SH OPTIONS",
                .. Options([new ConfigAttribute(), Option.ForHelp("h"), Option.ForVersion("V")]),
            ]
        );

    public static string Of(Syntax syntax, string name) =>
        Page(
            name,
            syntax.Summary,
            [
                ".SH SYNOPSIS",
                .. Synopsis(name, syntax.Usage),
                ".SH DESCRIPTION",
                .. Paragraphs(syntax.Description).Skip(1),
                ".SH OPTIONS",
                .. Options(syntax.Options),
                ".SH EXAMPLES",
                .. Examples(syntax).Skip(1),
            ]
        );

    private static string Page(string name, string summary, string[] body)
    {
        string[] others = ["dirnotes", "dirnotes-cli", "dirnotes-gui", "dirnotes-list", "dirnotes-tui", "xattr-compat"];
        return string.Join(
            '\n',
            [
                $".TH {Escape(name.ToUpperInvariant())} 1 {Product.Date} \"dirnotes {Product.Version}\"",
                ".SH NAME",
                $@"{Escape(name)} \- {Escape(summary)}",
                .. body,
                ".SH SEE ALSO",
                .. others.Where(other => other != name).Select(other => $".BR {Escape(other)} (1),"),
                ".BR dirnotes.conf (5)",
                "",
            ]
        );
    }

    private static string[] Synopsis(string name, string[] forms) =>
        [".nf", .. forms.Select(form => $@"\fB{Escape(name)}\fR {Escape(form)}"), ".fi"];

    private static IEnumerable<string> Paragraphs(string text) =>
        text.Split("\n\n", StringSplitOptions.RemoveEmptyEntries)
            .SelectMany(paragraph => Text(paragraph).Prepend(".PP"));

    private static IEnumerable<string> Options(IEnumerable<Option> options) =>
        options.SelectMany(option =>
            (string[])
                [
                    ".TP",
                    string.Join(", ", option.Spellings.Select(spelling => $@"\fB{Escape(spelling)}\fR"))
                        + (option.Placeholder is null ? "" : $@" \fI{option.Placeholder}\fR"),
                    .. Text(HelpText.Explain(option)),
                ]
        );

    private static IEnumerable<string> Examples(Syntax syntax) =>
        syntax.Examples.SelectMany(example =>
            (string[])[".PP", ".EX", Escape($"# {example.Purpose}"), Escape(example.Command), ".EE"]
        );

    private static IEnumerable<string> Text(string text) => TextLayout.Wrap(text.Replace('\n', ' '), 60).Select(Escape);

    /// <summary>
    /// Dashes and quotes must survive a copy into a shell, and a line must not begin as a request does.
    /// </summary>
    private static string Escape(string text) =>
        (text.StartsWith('.') ? @"\&" : "")
        + text.Replace(@"\", @"\e")
            .Replace("-", @"\-")
            .Replace("'", @"\(aq")
            .Replace("~", @"\(ti")
            .Replace("^", @"\(ha");
}
