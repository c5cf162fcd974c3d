using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// A page about a folder's notes, for somebody who has no dirnotes. Names and notes are other people's text, and stay
/// text.
/// </summary>
/// <param name="root">The directory that the report is about.</param>
/// <param name="linksFrom">The directory in which the report will lie.</param>
internal sealed class Report(BytePath root, BytePath linksFrom, List<ListedFile> rows)
{
    private readonly string title = $"Notes on {root.NameText}";
    private const string Style = """
        :root { color-scheme: light dark; --line: #8884; --faint: #777; }
        body { font: 16px/1.45 system-ui, sans-serif; max-width: 60rem; margin: 2rem auto; padding: 0 1rem; }
        h1 { margin-bottom: 0; }
        h2 { font-size: 1.15rem; margin: 2rem 0 .3rem; break-after: avoid; }
        table { border-collapse: collapse; width: 100%; table-layout: fixed; }
        tr { border-top: 1px solid var(--line); break-inside: avoid; }
        th, td { text-align: start; vertical-align: top; padding: .5rem .8rem .5rem 0; overflow-wrap: anywhere; }
        th { width: 32%; font-weight: normal; }
        p { margin: 0; }
        .note { white-space: pre-wrap; }
        .tag { display: inline-block; margin: .2rem .3rem 0 0; padding: 0 .5em; border: 1px solid var(--line); border-radius: 1em; font-size: .85em; }
        .faint { color: var(--faint); font-size: .85em; }
        @media (max-width: 32rem) { th, td { display: block; width: auto; } td { padding-top: 0; } }
        @media print { body { font-size: 10.5pt; margin: 0; max-width: none; } a { color: inherit; text-decoration: none; } }
        """;

    private string Summary => $"{Wording.Count(rows.Count, "file")}, as of {LocalTime.Now.Date[.."2000-01-01".Length]}";

    private IEnumerable<IGrouping<BytePath, ListedFile>> ByDirectory =>
        rows.OrderBy(row => NaturalOrder.KeyOf(row.Key.Bytes))
            .GroupBy(row => row.Key.SeenFrom(root).Parent)
            .OrderBy(files => NaturalOrder.KeyOf(files.Key == BytePath.Current ? [] : files.Key.Bytes));

    public IEnumerable<string> InMarkdown()
    {
        yield return $"# {Markdown(title)}\n\n{Summary}";
        foreach (IGrouping<BytePath, ListedFile> files in ByDirectory)
        {
            yield return files.Key == BytePath.Current ? "" : $"\n## {Markdown($"{files.Key}/")}\n";
            yield return "| File | Note | Tags | Written |\n|---|---|---|---|";
            foreach (ListedFile row in files)
            {
                string tags = Markdown(string.Join(", ", TagSet.Names(row.Tags.Shown?.Text)));
                string note = Markdown(row.Note?.Text ?? "", keepsLines: true);
                yield return $"| [{Markdown(NameOf(row))}]({Url(row)}) | {note} | {tags} | {Markdown(Signature(row))} |";
            }
        }
    }

    public IEnumerable<string> InHtml()
    {
        yield return $"""
            <!DOCTYPE html>
            <html>
            <head>
            <meta charset="utf-8">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Html(title)}</title>
            <style>
            {Style}
            </style>
            </head>
            <body>
            <h1>{Html(title)}</h1>
            <p class="faint" style="margin-bottom: 1.5rem">{Summary}</p>
            """;
        foreach (IGrouping<BytePath, ListedFile> files in ByDirectory)
        {
            yield return files.Key == BytePath.Current ? "<table>" : $"<h2>{Html($"{files.Key}/")}</h2>\n<table>";
            foreach (ListedFile row in files)
            {
                string note = row.Note is null
                    ? ""
                    : $"<p class=\"note\" dir=\"auto\">{Html(row.Note.Text, keepsLines: true)}</p>";
                string tags = string.Concat(
                    TagSet.Names(row.Tags.Shown?.Text).Select(tag => $"<span class=\"tag\">{Html(tag)}</span> ")
                );
                yield return $"<tr><th scope=\"row\"><a href=\"{Url(row)}\">{Html(NameOf(row))}</a></th>"
                    + $"<td>{note}<p>{tags}<span class=\"faint\">{Html(Signature(row))}</span></p></td></tr>";
            }

            yield return "</table>";
        }

        yield return "</body>\n</html>";
    }

    private string NameOf(ListedFile row) => row.Key == root ? "(this folder)" : row.Key.NameText + Slash(row);

    private static string Slash(ListedFile row) => row.Kind == FileKind.Directory ? "/" : "";

    private static string Signature(ListedFile row) => row.Signed?.Signature ?? "";

    /// <summary>
    /// Percent-encodes all but ASCII letters, digits and <c>/.-_</c>. The colon is encoded too, so a name cannot be
    /// read as a scheme such as <c>javascript:</c>.
    /// </summary>
    private string Url(ListedFile row) =>
        string.Concat(
            row.Key.RelativeTo(linksFrom)
                .Bytes.ToArray()
                .Select(part =>
                    char.IsAsciiLetterOrDigit((char)part) || "/.-_".Contains((char)part)
                        ? $"{(char)part}"
                        : $"%{part:X2}"
                )
        ) + Slash(row);

    private static string Html(string text, bool keepsLines = false) =>
        TerminalText
            .Escape(text, keepsLines)
            .Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("\"", "&quot;");

    private static string Markdown(string text, bool keepsLines = false) =>
        string.Concat(
            Html(text, keepsLines)
                .Replace("&quot;", "\"")
                .Select(c =>
                    c == '\n' ? "<br>"
                    : @"\`*_[]|~#$".Contains(c) ? $"\\{c}"
                    : $"{c}"
                )
        );
}
