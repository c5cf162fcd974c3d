using Dirnotes.CommandLine;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands;

/// <summary>How ls draws files: aligned and wrapped for a person, or one line each for a program.</summary>
internal sealed class ListingTable(Invocation run, Palette palette, Home preferred, bool detailed)
{
    private const int NarrowestNote = 20;

    private readonly Output output = run.Out;
    private bool begun;

    public bool IsColoured => palette.IsOn;

    public void PrintLine(ListedFile file, bool wholePath)
    {
        if (detailed)
        {
            output.Write($"{file.Status?.Size}\t{Modified(file.Status)}\t");
        }

        if (!wholePath && !palette.IsOn && file.Kind != FileKind.Directory && TerminalText.IsPlain(file.Path.Name))
        {
            // Most names need nothing done to them, not even decoding.
            output.Write(file.Path.Name);
        }
        else
        {
            output.Write(Painted(file, Name(file, wholePath)));
        }

        if (file.State.Shown(preferred) is { } note)
        {
            output
                .Write((byte)'\t')
                .Write(TerminalText.Escape(note.Text))
                .Write(
                    detailed
                        ? $"\t{TerminalText.Escape(note.Author ?? "")}\t{TerminalText.Escape(note.Date ?? "")}"
                        : ""
                )
                .Write(file.IsMarked ? "\t*" : "");
        }

        output.Line();
    }

    /// <param name="directory">Where the files are, or null when they were named one by one.</param>
    /// <param name="several">Whether other directories are listed too, so that it must be told which this is.</param>
    public void PrintAligned(List<ListedFile> files, BytePath? directory, bool several)
    {
        if (directory is not null && several)
        {
            output
                .Write(begun ? "\n" : "")
                .Line(palette.Paint($"{TerminalText.Escape(directory.ToString())}:", Palette.Bold));
        }

        begun = true;
        List<string> names = files.ConvertAll(file => Name(file, whole: directory is null));
        int columns = run.Columns;
        int lead = Lead(null).Length;

        // Only names beside a note set the column, and a very long one gets a line to itself.
        int room = Math.Max(0, Math.Min(columns - lead - NarrowestNote, (columns - lead) / 2));
        int column =
            lead
            + 3
            + names
                .Where((_, i) => files[i].State.Shown(preferred) is not null)
                .Select(name => TextLayout.Width(name))
                .Where(width => width + 3 <= room)
                .DefaultIfEmpty(0)
                .Max();
        for (int i = 0; i < files.Count; i++)
        {
            PrintAligned(files[i], names[i], column, columns);
        }
    }

    private static string Name(ListedFile file, bool whole)
    {
        string name =
            !whole ? file.Path.NameText
            : file.Path.Bytes is [(byte)'.', (byte)'/', _, ..] ? file.Path.ToString()[2..]
            : file.Path.ToString();
        return TerminalText.Escape(file.Kind == FileKind.Directory && !name.EndsWith('/') ? $"{name}/" : name);
    }

    private static string Modified(FileStatus? status) =>
        status is null ? "" : LocalTime.Format(status.Modified.Seconds);

    private string Lead(FileStatus? status) =>
        !detailed
            ? ""
            : $"{(status is null || status.IsDirectory ? "-" : TextLayout.Size(status.Size)), 5}  {Modified(status).PadRight(19)[..^3]}  ";

    private string Painted(ListedFile file, string name) =>
        palette.Paint(name, palette.CodeFor(file.Path, file.Kind, file.Status));

    private void PrintAligned(ListedFile file, string name, int column, int columns)
    {
        string lead = Lead(file.Status);
        output.Write(palette.Paint(lead, Palette.Dim)).Write(Painted(file, name));
        if (file.State.Shown(preferred) is not { } note)
        {
            output.Line();
            return;
        }

        int gap = column - 2 - lead.Length - TextLayout.Width(name);
        output
            .Write(gap > 0 ? new string(' ', gap) : $"\n{new string(' ', column - 2)}")
            .Write(file.State.IsAlarming ? palette.Paint("* ", Palette.Warning) : "  ");
        List<string> lines = TextLayout.Wrap(TerminalText.EscapeLines(note.Text), columns - column);
        if (detailed && note.Signature is { } signature)
        {
            lines.AddRange(
                TextLayout
                    .Wrap(TerminalText.Escape(signature), columns - column)
                    .Select(line => palette.Paint(line, Palette.Dim))
            );
        }

        output.Line(string.Join($"\n{new string(' ', column)}", lines));
    }
}
