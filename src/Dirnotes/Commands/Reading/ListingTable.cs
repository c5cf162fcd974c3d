using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Commands.Reading;

/// <summary>How ls draws files: aligned and wrapped for a person, or one line each for a program.</summary>
internal sealed class ListingTable(Invocation run, Palette palette, Home preferred, bool detailed, bool withTags)
{
    private const int NarrowestNote = 20;
    private const int NothingBeside = -1;

    private readonly Output output = run.Out;
    private bool begun;
    private bool hasMarked;

    public void PrintLine(ListedFile file, bool wholePath)
    {
        if (detailed)
        {
            output.Write($"{file.Status?.Size}\t{Modified(file.Status)}\t");
        }

        WriteName(file, wholePath);
        Note? tags = withTags ? file.Tags.Shown(preferred) : null;
        if ((file.State.Shown(preferred) ?? (tags is null ? null : tags with { Text = "" })) is { } note)
        {
            output
                .Write((byte)'\t')
                .Write(TerminalText.Escape(note.Text))
                .Write(
                    detailed
                        ? $"\t{TerminalText.Escape(note.Author ?? "")}\t{TerminalText.Escape(note.Date ?? "")}"
                        : ""
                )
                .Write(withTags ? $"\t{TerminalText.Escape(tags?.Text ?? "")}" : "")
                .Write(file.IsMarked ? "\t*" : "");
        }

        output.Line();
    }

    /// <summary>A directory's own note and tags, above its files.</summary>
    /// <param name="isNamed">Whether other directories are listed too, so that it must be told which this is.</param>
    public void PrintHeading(ListedFile directory, bool isNamed)
    {
        if (isNamed)
        {
            output
                .Write(begun ? "\n" : "")
                .Line(palette.Paint($"{TerminalText.Escape(directory.Path.ToString())}:", Palette.Bold));
        }

        if (Beside(directory, remark: null, run.Columns - 2) is [_, ..] lines)
        {
            output.Write(Mark(directory, otherwise: "│ ")).Line(string.Join("\n│ ", lines));
        }
    }

    /// <param name="remarks">What to say of some of the files.</param>
    /// <param name="widest">The width of the names' column so far. It is returned, as it has grown.</param>
    public int PrintAligned(ListedFile[] files, bool wholePaths, Dictionary<BytePath, string?> remarks, int widest)
    {
        string? Remark(ListedFile file) =>
            file.Kind == FileKind.Directory ? remarks.GetValueOrDefault(file.Path) : null;
        bool HasText(ListedFile file) =>
            (file.State.Shown(preferred) ?? file.Tags.Shown(preferred)) is not null || Remark(file) is not null;

        begun = true;
        int columns = run.Columns;
        int lead = Lead(null).Length;

        // Only names beside a note set the column, and a very long one gets a line to itself.
        int room = Math.Max(0, Math.Min(columns - lead - NarrowestNote, (columns - lead) / 2));
        int[] widths = new int[files.Length];
        for (int i = 0; i < files.Length; i++)
        {
            widths[i] = HasText(files[i]) ? WidthOfName(files[i], wholePaths) : NothingBeside;
            widest = widths[i] + 3 <= room ? Math.Max(widest, widths[i]) : widest;
        }

        int column = lead + 3 + widest;
        for (int i = 0; i < files.Length; i++)
        {
            ListedFile file = files[i];
            output.Write(palette.Paint(Lead(file.Status), Palette.Dim));
            WriteName(file, wholePaths);
            output.Write(Target(file));
            if (widths[i] != NothingBeside)
            {
                int gap = column - 2 - lead - widths[i];
                output.Write(gap > 0 ? "" : "\n").Spaces(gap > 0 ? gap : column - 2).Write(Mark(file, otherwise: "  "));
                WriteBeside(Beside(file, Remark(file), columns - column), column);
            }

            output.Line();
        }

        return widest;
    }

    public void ExplainMarks()
    {
        if (hasMarked)
        {
            output.Line(
                palette.Paint("* the file and the database disagree; 'dirnotes status' says more", Palette.Dim)
            );
        }
    }

    /// <summary>Most names need nothing done to them, not even decoding.</summary>
    private static bool IsPlain(ListedFile file, bool wholePath) =>
        !wholePath && file.Kind != FileKind.Directory && TerminalText.IsPlain(file.Path.Name);

    private static string Name(ListedFile file, bool whole)
    {
        string name =
            !whole ? file.Path.NameText
            : file.Path.Bytes is [(byte)'.', (byte)'/', _, ..] ? file.Path.ToString()[2..]
            : file.Path.ToString();
        return TerminalText.Escape(file.Kind == FileKind.Directory && !name.EndsWith('/') ? $"{name}/" : name);
    }

    private static string Modified(FileStatus? status) => status is null ? "" : LocalTime.Format(status.Modified);

    private string Lead(FileStatus? status) =>
        !detailed
            ? ""
            : $"{(status is null || status.IsDirectory ? "-" : TextLayout.Size(status.Size)), 5}  {Modified(status).PadRight(19)[..^3]}  ";

    private void WriteName(ListedFile file, bool wholePath)
    {
        if (!palette.IsOn && IsPlain(file, wholePath))
        {
            output.Write(file.Path.Name);
        }
        else
        {
            output.Write(palette.Paint(Name(file, wholePath), palette.CodeFor(file.Path, file.Kind, file.Status)));
        }
    }

    private int WidthOfName(ListedFile file, bool wholePath) =>
        (IsPlain(file, wholePath) ? file.Path.Name.Length : TextLayout.Width(Name(file, wholePath)))
        + TextLayout.Width(Target(file));

    private string Target(ListedFile file) =>
        detailed && file.Kind == FileKind.Symlink && FileSystem.TryReadLink(file.Path, out _) is { } target
            ? $" -> {TerminalText.Escape(target.ToString())}"
            : "";

    private string Mark(ListedFile file, string otherwise)
    {
        hasMarked |= file.State.IsAlarming;
        return file.State.IsAlarming ? palette.Paint("* ", Palette.Warning) : otherwise;
    }

    private void WriteBeside(List<string> lines, int column)
    {
        output.Write(lines[0]);
        for (int i = 1; i < lines.Count; i++)
        {
            output.Line().Spaces(column).Write(lines[i]);
        }
    }

    /// <summary>The note, then the tags and a remark, on the same line while there is room.</summary>
    private List<string> Beside(ListedFile file, string? remark, int width)
    {
        Note? note = file.State.Shown(preferred);
        List<string> lines = note is null ? [] : TextLayout.Wrap(TerminalText.EscapeLines(note.Text), width);
        int used = lines is [.., string last] ? TextLayout.Width(last) : width;
        void Append(string text, string colour)
        {
            if (text == "")
            {
                return;
            }

            foreach (string line in TextLayout.Wrap(text, width))
            {
                bool fits = used + 2 + TextLayout.Width(line) <= width;
                used = (fits ? used + 2 : 0) + TextLayout.Width(line);
                if (fits)
                {
                    lines[^1] += $"  {palette.Paint(line, colour)}";
                }
                else
                {
                    lines.Add(palette.Paint(line, colour));
                }
            }
        }

        Append(TagLabel.Of(file.Tags.Shown(preferred)), Palette.Tag);
        Append(remark is null ? "" : $"({remark})", Palette.Dim);
        used = width;
        Append(detailed ? TerminalText.Escape(note?.Signature ?? "") : "", Palette.Dim);
        Append(detailed && file.HasChanged ? "(file changed since)" : "", Palette.Warning);
        return lines;
    }
}
