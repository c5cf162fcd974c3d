using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>
/// Matches the names in a source to files, within the directory that the source is allowed to describe. Names that
/// match no file, or lead outside that directory, are reported and counted.
/// </summary>
internal sealed class EntryMatcher(IReporter reporter)
{
    private readonly Locator locator = new();

    private long count;

    public int Unmatched { get; private set; }

    public int Refused { get; private set; }

    public IEnumerable<(BytePath Key, bool IsExact, ForeignNote Note)> Match(
        Source source,
        IFormat format,
        BytePath limit
    )
    {
        // A history repeats the file's name on every line. The last match is remembered, so that the name is matched
        // and reported only once.
        (string Name, Found? File)? last = null;
        ForeignNote? refusedNote = null;
        foreach (
            (ForeignNote note, FileStatus? literal) in format
                .Read(source)
                .MapInParallel(note => new Looked(note, StatusOf(source, note.Name)))
        )
        {
            reporter.ShowProgress(new JobProgress("reading", note.Field == Field.Note ? ++count : count));

            // A table's row gives its note first, and then its tags. If the note is refused, the whole row is.
            if (
                note is { Field: Field.Tags, Line: > 0 }
                && (note.Line, note.Name) == (refusedNote?.Line, refusedNote?.Name)
            )
            {
                continue;
            }

            // The text of a history is not checked, because an export or a database holds what another program once
            // stored, which may be any bytes.
            string? objection = format.Kind == FormatKind.History ? null : Note.Objection(note.Note.Text);
            if ((note.Flaw ?? objection) is { } flaw)
            {
                Refused++;
                refusedNote = note.Field == Field.Note ? note : null;
                reporter.Fail(new Failure($"{Place(source, note)}: {note.Name}: not imported: {flaw}"));
                continue;
            }

            bool isSilent = note.Note.Text == "" && format.Kind != FormatKind.History;
            last =
                last?.Name == note.Name && note.Name != ""
                    ? last
                    : (note.Name, Find(source, format, note, literal, limit, isSilent));
            if (last.Value.File is { } file)
            {
                yield return (file.Key, file.IsExact, note);
            }
        }
    }

    private static FileStatus? StatusOf(Source source, string name) =>
        name == "" || name.Contains('\0') ? null : FileSystem.Find(source.Directory.Combine(new BytePath(name)));

    private static string Place(Source source, ForeignNote note) =>
        note.Line > 0 ? $"{source.Path}:{note.Line}" : $"{source.Path}";

    /// <summary>
    /// Converts a Windows path. Backslashes become slashes, and a drive such as <c>C:\</c> is dropped, so that the path
    /// is relative to the directory where the source's paths start.
    /// </summary>
    public static string FromWindows(string name) =>
        (name is [char drive, ':', '\\' or '/', .. string rest] && char.IsAsciiLetter(drive) ? rest : name).Replace(
            '\\',
            '/'
        );

    private Found? Find(
        Source source,
        IFormat format,
        ForeignNote note,
        FileStatus? status,
        BytePath limit,
        bool isSilent
    )
    {
        // A history was written by a program, so the letter case of its names is exact, and a name in another case is
        // another file.
        bool ignoreCase = format.Kind != FormatKind.History;
        string name = note.Name;
        BytePath literal = source.Directory.Combine(new BytePath(name.Replace("\0", "")));
        BytePath? path = status is not null ? literal : source.Names.Find(source.Directory, name, ignoreCase);
        if (path is null && FromWindows(name) != name)
        {
            name = FromWindows(name);
            path = source.Names.Find(source.Directory, name, ignoreCase);
        }

        BytePath? key = path is null ? null : locator.Locate(path, status).Key;
        if (!(key ?? literal.Normalize()).IsWithin(limit))
        {
            Refused++;
            string hint = format.Kind is FormatKind.Table or FormatKind.History ? "; --root widens that" : "";
            reporter.Fail(source.Broken($"{note.Name}: refused: it is outside {limit}{hint}"));
            return null;
        }

        if (key is null && !isSilent)
        {
            Unmatched++;
            reporter.Warn(
                name == ""
                    ? $"{Place(source, note)}: a note without a path: '{TextLayout.Clip(note.Note.Text, 40)}'"
                    : $"{source.Path}: {note.Name}: no such file",
                "no such file"
            );
        }

        if (
            status is null
            && path is not null
            && Canonical.Form(path.NameText) != Canonical.Form(new BytePath(name).NameText)
        )
        {
            reporter.Warn($"{source.Path}: {note.Name}: taken to mean {path.NameText}", "another spelling");
        }

        return key is null ? null : new Found(key, IsExact: status is not null);
    }

    private sealed record Looked(ForeignNote Note, FileStatus? Status);

    private sealed record Found(BytePath Key, bool IsExact);
}
