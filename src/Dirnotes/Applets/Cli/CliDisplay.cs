using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Applets.Cli;

/// <summary>Shows notes and histories in the Python dirnotes-cli's formats.</summary>
internal sealed class CliDisplay(Invocation run, Notebook notebook)
{
    private readonly Output output = run.Out;
    private readonly NoteReader reader = new(notebook);
    private bool inJsonList;

    public Home? Only { get; init; }

    public bool All { get; init; }

    public bool Minimal { get; init; }

    public bool Verbose { get; init; }

    public bool Json { get; init; }

    public void Show(bool history)
    {
        Details details = Verbose ? Details.Signature : Details.None;
        if (history)
        {
            List<LocatedFile> files = run.Locate(
                run.Operands.Count > 0
                    ? run.Paths()
                    : DirectoryListing.Read(BytePath.Current).Select(entry => entry.Path)
            );
            files.ForEach(ShowHistory);
        }
        else if (run.Operands.Count > 0)
        {
            foreach (NotedFile noted in reader.Read(run.Locate(run.Paths())))
            {
                (LocatedFile file, NoteState state) = (noted.File, noted.OfNote);
                ShowNote(Verbose ? file.Alias ?? file.Key : file.Path, file.Status.Kind, state);
            }
        }
        else
        {
            LocatedFile here = Here();
            foreach (ListedFile file in reader.List(here, details))
            {
                ShowNote(Verbose ? here.Key.Join(file.Path.Name) : file.Path, file.Kind, file.State);
            }
        }

        if (Json)
        {
            output.Line(inJsonList ? "]" : "[]");
        }

        if (Only == Home.Database && notebook.MissedDatabase)
        {
            run.Status = ExitStatus.Failure;
        }
    }

    private static LocatedFile Here() => Locator.Directory(BytePath.Current);

    private void ShowNote(BytePath path, FileKind kind, NoteState state)
    {
        Note? note = Only is { } home ? state.In(home) : state.Shown;
        if (note is null && !All)
        {
            return;
        }

        ReadOnlySpan<byte> name =
            Verbose ? path.Bytes
            : kind == FileKind.Directory && !path.IsRoot ? (byte[])[.. path.Name, (byte)'/']
            : path.Name;
        bool differs = note is not null && state is { Differs: true, Drift: not Drift.NewerInLog };
        if (Json)
        {
            BeginObject().Write($"\"file\": {JsonText.Ascii(LosslessUtf8.Decode(name))}, ");
            WriteFields(note?.Text, note?.Author, note?.Date, Verbose).Write(differs ? ", \"diffFlag\": true}" : "}");
        }
        else if (Minimal)
        {
            output.WriteForeign(note?.Text ?? "None", keepLayout: true).Line(differs ? "*" : "");
        }
        else
        {
            output.WriteForeign(name).Write(": "u8).WriteRepr(note?.Text).Write(differs ? "*" : "");
            if (Verbose)
            {
                output.Write(", "u8).WriteRepr(note?.Author).Write(", "u8).WriteRepr(note?.Date);
            }

            output.Line();
        }
    }

    private void ShowHistory(LocatedFile file)
    {
        IReadOnlyList<Entry> entries = reader.HistoryOf(file).Entries;
        string path = (file.Alias ?? file.Key).ToString();
        if (entries.Count == 0 && !All && run.Operands.Count == 0)
        {
            return;
        }

        if (Json)
        {
            BeginObject().Write($"\"file\": {JsonText.Ascii(path)}}}");
        }
        else
        {
            output.Write("file: \t\t").WriteForeign(path).Line().Line();
        }

        foreach (Entry entry in entries.Reverse())
        {
            if (Json)
            {
                BeginObject();
                WriteFields(entry.Text, entry.Author, entry.Date, signed: true).Write("}");
            }
            else
            {
                output
                    .Write("comment: \t")
                    .WriteForeign(entry.Text ?? "None", keepLayout: true)
                    .Write("\nauthor: \t")
                    .WriteForeign(entry.Author ?? "None")
                    .Write("\t\tdate: \t\t")
                    .WriteForeign(entry.Date ?? "None")
                    .Line()
                    .Line();
            }
        }
    }

    private Output BeginObject()
    {
        output.Write(inJsonList ? ", {"u8 : "[{"u8);
        inJsonList = true;
        return output;
    }

    private Output WriteFields(string? text, string? author, string? date, bool signed) =>
        output
            .Write("\"comment\": "u8)
            .Write(JsonText.Ascii(text))
            .Write(signed ? $", \"author\": {JsonText.Ascii(author)}, \"date\": {JsonText.Ascii(date)}" : "");
}
