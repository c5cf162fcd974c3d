using System.Text;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>One file in a <see cref="Report"/>.</summary>
/// <param name="Path">Within the directory that the report is of.</param>
/// <param name="Link">Its path from where the report lies.</param>
internal sealed record ReportRow(BytePath Path, BytePath Link, bool IsDirectory, Note? Note, Note? Tags);

/// <summary>
/// A page about a folder's notes, for somebody who has no dirnotes. Names and notes are other people's text, and stay
/// text.
/// </summary>
internal sealed class Report(string title, List<ReportRow> rows)
{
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

    /// <summary>Puts <c>run2</c> before <c>run10</c>.</summary>
    private static Comparer<BytePath> Naturally =>
        Comparer<BytePath>.Create((left, right) => NaturalOrder.Compare(left.Bytes, right.Bytes));

    private string Summary => $"{Wording.Count(rows.Count, "file")}, as of {LocalTime.Now.Date[.."2000-01-01".Length]}";

    private IEnumerable<IGrouping<BytePath, ReportRow>> ByDirectory =>
        rows.OrderBy(row => row.Path.Parent != BytePath.Current)
            .ThenBy(row => row.Path.Parent, Naturally)
            .ThenBy(row => row.Path, Naturally)
            .GroupBy(row => row.Path.Parent);

    public void WriteMarkdown(Action<string> writeLine)
    {
        writeLine($"# {Markdown(title)}\n\n{Summary}");
        foreach (IGrouping<BytePath, ReportRow> files in ByDirectory)
        {
            writeLine(files.Key == BytePath.Current ? "" : $"\n## {Markdown($"{files.Key}/")}\n");
            writeLine("| File | Note | Tags | Written |\n|---|---|---|---|");
            foreach (ReportRow row in files)
            {
                string tags = Markdown(string.Join(", ", TagSet.Names(row.Tags?.Text)));
                string note = Markdown(row.Note?.Text ?? "", keepsLines: true);
                writeLine($"| [{Markdown(NameOf(row))}]({Url(row)}) | {note} | {tags} | {Markdown(Signature(row))} |");
            }
        }
    }

    public void WriteHtml(Action<string> writeLine)
    {
        writeLine(
            $"""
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
            """
        );
        foreach (IGrouping<BytePath, ReportRow> files in ByDirectory)
        {
            writeLine(files.Key == BytePath.Current ? "<table>" : $"<h2>{Html($"{files.Key}/")}</h2>\n<table>");
            foreach (ReportRow row in files)
            {
                string note = row.Note is null
                    ? ""
                    : $"<p class=\"note\" dir=\"auto\">{Html(row.Note.Text, keepsLines: true)}</p>";
                string tags = string.Concat(
                    TagSet.Names(row.Tags?.Text).Select(tag => $"<span class=\"tag\">{Html(tag)}</span> ")
                );
                writeLine(
                    $"<tr><th scope=\"row\"><a href=\"{Url(row)}\">{Html(NameOf(row))}</a></th>"
                        + $"<td>{note}<p>{tags}<span class=\"faint\">{Html(Signature(row))}</span></p></td></tr>"
                );
            }

            writeLine("</table>");
        }

        writeLine("</body>\n</html>");
    }

    private static string NameOf(ReportRow row) =>
        row.Path == BytePath.Current ? "(this folder)" : row.Path.NameText + (row.IsDirectory ? "/" : "");

    private static string Signature(ReportRow row) => (row.Note ?? row.Tags)?.Signature ?? "";

    /// <summary>
    /// Percent-encodes all but ASCII letters, digits and <c>/.-_</c>. The colon is encoded too, so a name cannot be
    /// read as a scheme such as <c>javascript:</c>.
    /// </summary>
    private static string Url(ReportRow row)
    {
        StringBuilder url = new();
        foreach (byte part in row.Link.Bytes)
        {
            bool isPlain = char.IsAsciiLetterOrDigit((char)part) || (char)part is '/' or '.' or '-' or '_';
            url.Append(isPlain ? $"{(char)part}" : $"%{part:X2}");
        }

        return url.Append(row.IsDirectory ? "/" : "").ToString();
    }

    private static string Html(string text, bool keepsLines = false) =>
        TerminalText
            .Escape(text, keepsLines)
            .Replace("&", "&amp;")
            .Replace("<", "&lt;")
            .Replace(">", "&gt;")
            .Replace("\"", "&quot;");

    private static string Markdown(string text, bool keepsLines = false)
    {
        StringBuilder plain = new();
        foreach (char c in Html(text, keepsLines).Replace("&quot;", "\""))
        {
            plain
                .Append(c is '\\' or '`' or '*' or '_' or '[' or ']' or '|' or '~' or '#' or '$' ? "\\" : "")
                .Append(c);
        }

        return plain.Replace("\n", "<br>").ToString();
    }
}
