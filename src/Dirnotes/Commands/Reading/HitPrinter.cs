using System.Text;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Reading;

/// <summary>How find draws what it has found.</summary>
/// <param name="sought">The words to highlight.</param>
internal sealed class HitPrinter(Invocation run, Palette palette, List<Query> sought, bool detailed, bool withTags)
{
    private const string Indent = "    ";

    private readonly BytePath? here = run.Out.IsTerminal ? Operands.Here() : null;

    public void PrintPath(SearchHit hit) => run.Out.Write(hit.Presence == Presence.Found ? hit.Path.Terminated : []);

    public void PrintHeading(string heading, bool isFirst) =>
        run.Out.Write(isFirst ? "" : "\n").Line(palette.Paint(heading, Palette.Bold));

    public void PrintJson(SearchHit hit) =>
        run.Out.Line(
            new JsonLine(hit.Path, hit.Note)
                .Add("missing", hit.Presence != Presence.Found)
                .Add("trashed", hit.Presence == Presence.InTrash)
                .AddTags(hit.Tags)
                .ToString()
        );

    public void Print(SearchHit hit)
    {
        string? mark = hit.Presence switch
        {
            Presence.Found => null,
            Presence.InTrash => "(in the trash)",
            Presence.OutOfReach when run.Out.IsTerminal => "(not reachable now)",
            _ => "(missing)",
        };
        BytePath path = hit.Path.SeenFrom(here);
        string name = TerminalText.Escape(path.NameText);
        string whole = TerminalText.Escape(path.ToString());
        run.Out.Write(whole[..^Math.Min(name.Length, whole.Length)]).Write(Highlight(name));
        if (run.Out.IsTerminal)
        {
            PrintForPerson(hit, mark);
        }
        else
        {
            PrintForProgram(hit, mark);
        }
    }

    private void PrintForPerson(SearchHit hit, string? mark)
    {
        run.Out.Write(hit.Tags is null ? "" : $"  {palette.Paint(TagLabel.Of(hit.Tags), Palette.Tag)}");
        run.Out.Line(mark is null ? "" : palette.Paint($"  {mark}", Palette.Warning));
        if (hit.Note is { } note)
        {
            List<string> lines = TextLayout.Wrap(TerminalText.EscapeLines(note.Text), run.Columns - Indent.Length);
            run.Out.Write(Indent).Line(Highlight(string.Join($"\n{Indent}", lines)));
        }

        if (detailed && hit.Signed?.Signature is { } signature)
        {
            run.Out.Write(Indent).Line(palette.Paint(TerminalText.Escape(signature), Palette.Dim));
        }
    }

    private void PrintForProgram(SearchHit hit, string? mark) =>
        run
            .Out.Write("\t")
            .Write(Highlight(TerminalText.Escape(hit.Note?.Text ?? "")))
            .Write(
                detailed
                    ? $"\t{TerminalText.Escape(hit.Signed?.Date ?? "")}\t{TerminalText.Escape(hit.Signed?.Author ?? "")}"
                    : ""
            )
            .Write(withTags ? $"\t{TerminalText.Escape(hit.Tags?.Text ?? "")}" : "")
            .Line(mark is null ? "" : $"\t{mark}");

    private string Highlight(string text)
    {
        StringBuilder painted = new();
        int done = 0;
        foreach (Range match in palette.IsOn ? Query.Highlights(sought, text) : [])
        {
            painted.Append(text[done..match.Start]).Append(palette.Paint(text[match], Palette.Match));
            done = match.End.Value;
        }

        return painted.Append(text[done..]).ToString();
    }
}
