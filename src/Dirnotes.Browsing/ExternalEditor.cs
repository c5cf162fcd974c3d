using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Browsing;

/// <summary>Lets the user edit a note in their own editor, through a private temporary file.</summary>
internal sealed class ExternalEditor(Variables variables) : IDisposable
{
    /// <summary>An editor with a window of its own may return before the user has typed anything.</summary>
    public const string Unchanged =
        "nothing changed; an editor that returns at once may need --wait, as in EDITOR='code --wait'";

    private readonly BytePath directory = AtomicFile.NameIn(Host.TemporaryDirectory(variables));
    private bool keep;

    private BytePath Draft => directory.Join("note.txt");

    /// <summary>The editor that the user has chosen, if any.</summary>
    public static string? Chosen(Variables variables) => variables("VISUAL") ?? variables("EDITOR");

    /// <summary>The edited text. When that cannot be a note, the failure says where the draft is kept.</summary>
    public string Edit(string text)
    {
        FileSystem.MakeDirectory(directory);
        AtomicFile.Create(Draft, LosslessUtf8.Encode(text.Length == 0 ? "" : $"{text}\n"), FileSystem.PrivateFile);
        string editor = Chosen(variables) ?? "vi";
        if (Host.RunShell($"{editor} {ShellWord.Quoted(Draft.ToString())}") is int status and not 0)
        {
            string cause = status == 127 ? "was not found; set VISUAL or EDITOR" : $"failed with status {status}";
            throw new Failure($"the editor ({editor}) {cause}; the note is unchanged");
        }

        using OpenFile file = OpenFile.Open(Draft);
        byte[] saved = file.ReadToEnd(Note.MaxBytes + 8) ?? throw Keep(Note.TooLarge);
        string edited = Note.WithoutFinalNewline(LosslessUtf8.Decode(saved).TrimStart('\uFEFF'));
        edited = text.Contains('\r') ? edited : edited.Replace("\r\n", "\n").TrimEnd('\r');
        return Note.Objection(edited) is { } objection ? throw Keep(objection) : edited;
    }

    /// <summary>Leaves the draft in place, and returns the failure that tells the user so.</summary>
    public Failure Keep(string cause)
    {
        keep = true;
        return new Failure($"{cause}; your text is kept in {Draft}");
    }

    public void Dispose()
    {
        if (!keep)
        {
            TemporaryTree.Remove(directory);
        }
    }
}
