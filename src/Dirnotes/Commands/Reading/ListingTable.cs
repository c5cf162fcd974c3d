using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Exchange;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Reading;

/// <summary>How ls draws files: aligned and wrapped for a person, or one line each for a program.</summary>
internal sealed class ListingTable(Invocation run, Notebook notebook, Palette palette)
{
    private const int NarrowestNote = 20;

    private readonly Output output = run.Out;
    private bool hasBegun;
    private bool hasMarked;

    public bool IsDetailed { get; init; }

    /// <summary>Whether a line for a program has the tags too.</summary>
    public bool HasTags { get; init; }

    public bool Classifies { get; init; }

    public bool HasHumanSizes { get; init; }

    /// <summary>Whether several directories may be listed, so that it must be told which a file is in.</summary>
    public bool NamesDirectories { get; init; }

    public void PrintPath(ListedFile file, bool _) => output.Write(file.Path.Terminated);

    public void PrintJson(ListedFile file, bool _) =>
        output.Line(
            $"{new OutputLine(file)
        {
            Type = file.Kind switch { FileKind.Regular => "file", FileKind.Directory => "directory", FileKind.Symlink => "symlink", _ => "special" },
            Size = file.Status?.Size ?? 0,
            Modified = Modified(file.Status),
            Differs = file.State.Differs,
        }}"
        );

    /// <param name="isNamed">Whether the user has named the file, which then keeps its whole path.</param>
    public void PrintLine(ListedFile file, bool isNamed)
    {
        output.Write(
            IsDetailed
                ? $"{(HasHumanSizes ? TextLayout.Size(file.Status?.Size ?? 0) : file.Status?.Size)}\t{Modified(file.Status)}\t"
                : ""
        );
        output.Write(Painted(file, Name(file, isNamed || NamesDirectories)));
        if ((HasTags ? file.Signed : file.Note) is not { } signed)
        {
            output.Line();
            return;
        }

        output.Fields(
            "",
            file.Note?.Text ?? "",
            IsDetailed ? signed.Author ?? "" : null,
            IsDetailed ? signed.Date ?? "" : null,
            HasTags ? file.Tags.Shown?.Text ?? "" : null,
            file.IsMarked ? "*" : null
        );
    }

    /// <param name="inside">The files' directory. Null for files that the user has named.</param>
    /// <param name="hints">The files for which a sidecar's notes are worth a hint.</param>
    public void PrintAligned(LocatedFile? inside, List<ListedFile> files, List<ListedFile> hints)
    {
        if (inside is not null && (files.Count > 0 || !NamesDirectories))
        {
            PrintHeading(new NoteReader(notebook).Describe(inside, IsDetailed ? Details.Change : Details.None));
        }

        hasBegun |= files.Count > 0;
        NoteCount notes = new(notebook);
        List<Row> rows = files.ConvertAll(file => new Row(
            file,
            Name(file, inside is null),
            Target(file),
            file.Kind == FileKind.Directory ? NoteCount.Phrase(notes.Beneath(file.Key)) : null
        ));

        // Only names beside a note set the column, and a very long one gets a line to itself.
        (int columns, int lead) = (run.Columns, Lead(null).Length);
        int room = Math.Min(columns - lead - NarrowestNote, (columns - lead) / 2);
        int column =
            lead
            + 3
            + rows.Where(row => row.HasText && row.Width + 3 <= room).Select(row => row.Width).DefaultIfEmpty().Max();
        foreach (Row row in rows)
        {
            output
                .Write(palette.Paint(Lead(row.File.Status), Palette.Dim))
                .Write(Painted(row.File, row.Name))
                .Write(row.Target);
            if (row.HasText)
            {
                int gap = column - 2 - lead - row.Width;
                output
                    .Write(gap > 0 ? new string(' ', gap) : "\n".PadRight(column - 1))
                    .Write(Mark(row.File, otherwise: "  "));
                output.Write(string.Join("\n".PadRight(column + 1), Beside(row.File, row.Remark, columns - column)));
            }

            output.Line();
        }

        if (inside is not null && SidecarHint.For(inside, hints, notebook.Settings.List) is { } hint)
        {
            output.Line(palette.Paint(TerminalText.Escape(hint), Palette.Dim));
        }
    }

    public void ExplainMarks() =>
        output.Write(
            hasMarked
                ? $"{palette.Paint("* the file and the database disagree; 'dirnotes status' says more", Palette.Dim)}\n"
                : ""
        );

    private static string? Modified(FileStatus? status) => status is null ? null : LocalTime.Format(status.Modified);

    /// <summary>A directory's own note and tags, above its files.</summary>
    private void PrintHeading(ListedFile directory)
    {
        if (NamesDirectories)
        {
            output
                .Write(hasBegun ? "\n" : "")
                .Line(palette.Paint($"{TerminalText.Escape(directory.Path.ToString())}:", Palette.Bold));
        }

        if (Beside(directory, remark: null, run.Columns - 2) is [_, ..] lines)
        {
            output.Write(Mark(directory, otherwise: "│ ")).Line(string.Join("\n│ ", lines));
        }
    }

    private string Name(ListedFile file, bool isWhole)
    {
        string name =
            !isWhole ? file.Path.NameText
            : file.Path.Bytes is [(byte)'.', (byte)'/', _, ..] ? file.Path.ToString()[2..]
            : file.Path.ToString();
        string sign = file.Kind switch
        {
            FileKind.Directory => name.EndsWith('/') ? "" : "/",
            _ when !Classifies => "",
            FileKind.Symlink => IsDetailed ? "" : "@",
            FileKind.Pipe => "|",
            FileKind.Socket => "=",
            _ => (file.Status?.Permissions & 0b001_001_001) > 0 ? "*" : "",
        };
        return TerminalText.Escape(name + sign);
    }

    private string Painted(ListedFile file, string name) =>
        palette.Paint(name, palette.CodeFor(file.Path, file.Kind, file.Status));

    private string Lead(FileStatus? status) =>
        !IsDetailed
            ? ""
            : $"{(status is null || status.IsDirectory ? "-" : TextLayout.Size(status.Size)), 5}  {Modified(status)?[..^3], -16}  ";

    private string Target(ListedFile file) =>
        IsDetailed && file.Kind == FileKind.Symlink && FileSystem.TryReadLink(file.Path, out _) is { } target
            ? $" -> {TerminalText.Escape(target.ToString())}"
            : "";

    private string Mark(ListedFile file, string otherwise)
    {
        hasMarked |= file.State.IsAlarming;
        return file.State.IsAlarming ? palette.Paint("* ", Palette.Warning) : otherwise;
    }

    /// <summary>The note, then the tags and a remark, on the same line while there is room.</summary>
    private List<string> Beside(ListedFile file, string? remark, int width)
    {
        List<string> lines = file.Note is null ? [] : TextLayout.Wrap(TerminalText.EscapeLines(file.Note.Text), width);
        int used = lines is [.., string last] ? TextLayout.Width(last) : width;
        void Append(string text, string colour)
        {
            foreach (string line in text == "" ? [] : TextLayout.Wrap(text, width))
            {
                bool fits = used + 2 + TextLayout.Width(line) <= width;
                used = (fits ? used + 2 : 0) + TextLayout.Width(line);
                lines.AddRange(fits ? [] : [""]);
                lines[^1] += (fits ? "  " : "") + palette.Paint(line, colour);
            }
        }

        Append(TagLabel.Of(file.Tags.Shown), Palette.Tag);
        Append(remark is null ? "" : $"({remark})", Palette.Dim);
        used = width;
        Append(IsDetailed ? TerminalText.Escape(file.Note?.Signature ?? "") : "", Palette.Dim);
        Append(file.HasChanged ? "(file changed since)" : "", Palette.Warning);
        return lines;
    }

    private sealed record Row(ListedFile File, string Name, string Target, string? Remark)
    {
        public int Width { get; } = TextLayout.Width(Name + Target);

        public bool HasText => File.Signed is not null || Remark is not null;
    }
}
