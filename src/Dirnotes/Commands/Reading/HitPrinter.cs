using System.Text;
using Dirnotes.CommandLine;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Reading;

/// <summary>How find draws what it has found.</summary>
/// <param name="sought">The words to highlight.</param>
internal sealed class HitPrinter(Invocation run, Palette palette, List<Query> sought, bool detailed, bool withTags)
{
    private const string Indent = "    ";

    /// <summary>The directory that paths are shown from, if any.</summary>
    public BytePath? Here { get; init; }

    public void PrintPath(ListedFile hit) => run.Out.Write(hit.Presence == Presence.Found ? hit.Key.Terminated : []);

    public void PrintJson(ListedFile hit) =>
        run.Out.Line(
            $"{new OutputLine(hit) { Missing = hit.Presence != Presence.Found, Trashed = hit.Presence == Presence.InTrash }}"
        );

    public void Print(ListedFile hit)
    {
        string? mark = hit.Presence switch
        {
            Presence.Found => null,
            Presence.InTrash => "(in the trash)",
            Presence.OutOfReach when run.Out.IsTerminal => "(not reachable now)",
            _ => "(missing)",
        };
        if (run.Out.IsTerminal)
        {
            PrintForPerson(hit, mark);
            return;
        }

        run.Out.Write(
            $"{Highlight(TerminalText.Escape($"{hit.Key}"))}\t{Highlight(TerminalText.Escape(hit.Note?.Text ?? ""))}"
        );
        run.Out.Fields(
            "",
            detailed ? hit.Signed?.Date ?? "" : null,
            detailed ? hit.Signed?.Author ?? "" : null,
            withTags ? hit.Tags.Shown?.Text ?? "" : null,
            mark
        );
    }

    private void PrintForPerson(ListedFile hit, string? mark)
    {
        run.Out.Write(Highlight(TerminalText.Escape($"{hit.Key.SeenFrom(Here)}")));
        run.Out.Write(hit.Tags.Shown is not { } tags ? "" : $"  {palette.Paint(TagLabel.Of(tags), Palette.Tag)}");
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
