using System.Text;
using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Search;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands;

[RegisterCommands]
internal sealed class FindCommand(Invocation run)
{
    /// <summary>search notes and the names of noted files</summary>
    /// <remarks>
    /// Searches the current notes in the database, everywhere or beneath DIRECTORY. Every word of QUERY must begin a
    /// word of the note or of the file's name; words in double quotes must follow each other, whole. Case and accents
    /// do not matter, and punctuation is text. An empty QUERY matches every note.
    ///
    /// The exit status is 1 when nothing is found.
    /// </remarks>
    /// <param name="author">only notes by this user</param>
    /// <param name="since">
    /// only notes from this date on: 2025, 2025-06, 2025-06-30 14:00, or an age such as 12h, 7d, 2w
    /// </param>
    [Command("find")]
    [Syntax("[--author NAME] [--since DATE] QUERY [DIRECTORY]")]
    [Example("dirnotes find 'tax \"second quarter\"'", "a word and a phrase")]
    [Example("dirnotes find --since 7d '' ~/work", "what was noted there this week")]
    public void Run(
        [Value("NAME")] string? author = null,
        [Value("DATE")] string? since = null,
        [Color] string? color = null,
        [Json] bool json = false,
        [PrintPaths] bool nul = false,
        [Config] string? config = null
    ) =>
        run.Do(() =>
        {
            (Query query, BytePath within) = run.Operands switch
            {
                [] => throw run.Misuse("missing query"),
                [string words] => (new Query(words), BytePath.Root),
                [string words, string place] when FileSystem.IsDirectory(new BytePath(place)) => (
                    new Query(words),
                    FileSystem.Resolve(new BytePath(place))
                ),
                [_, .., string last] => throw run.Misuse(
                    $"{(run.Operands.Count > 2 ? "too many operands" : $"{last}: no such directory")}; put a query of several words in quotes"
                ),
            };
            string? earliest = since is null
                ? null
                : Earliest(since)
                    ?? throw run.Misuse($"--since needs a date such as 2025-06-30 or an age such as 7d, not '{since}'");

            using Notebook notebook = run.OpenNotebook(config);
            if (notebook.Settings.Database is null)
            {
                throw Database.Homeless();
            }

            List<SearchHit> hits;
            using (ProgressLine progress = new(run))
            {
                hits = new NoteSearch(notebook) { Progress = progress.Show }.Find(query, within);
            }

            hits.RemoveAll(hit =>
                (author is not null && !author.Equals(hit.Note.Author, StringComparison.OrdinalIgnoreCase))
                || string.CompareOrdinal(hit.Note.Date, earliest) < 0
            );
            run.Status = hits.Count > 0 ? run.Status : ExitStatus.Failure;
            Palette palette = new(run, color);
            foreach (SearchHit hit in hits)
            {
                bool isAway = hit.Presence != Presence.Found;
                if (nul)
                {
                    run.Out.Write(isAway ? [] : hit.Path.Terminated);
                }
                else if (json)
                {
                    run.Out.Line(
                        new JsonLine(hit.Path, hit.Note)
                            .Add("missing", isAway)
                            .Add("trashed", hit.Presence == Presence.InTrash)
                            .ToString()
                    );
                }
                else
                {
                    Print(hit, query, palette);
                }
            }

            if (hits.Count(hit => hit.Presence == Presence.Missing) is int missing and > 0)
            {
                run.Warn(
                    $"{Wording.Count(missing, "file is", "files are")} missing; 'dirnotes repair' may find {(missing == 1 ? "it" : "them")}"
                );
            }
        });

    /// <summary>The least stored date that counts. Dates compare as text, so the beginning of one will do.</summary>
    private static string? Earliest(string since)
    {
        const string Filler = "0000-01-01 00:00:00";
        if (
            since.Length > 1
            && "hdw".IndexOf(since[^1]) is int unit and >= 0
            && ushort.TryParse(since.AsSpan(..^1), out ushort count)
        )
        {
            return LocalTime.Format(
                LocalTime.NowInSeconds
                    - (
                        count
                        * 3600L
                        * (
                            unit == 0 ? 1
                            : unit == 1 ? 24
                            : 7 * 24
                        )
                    )
            );
        }

        string date = since.Replace('T', ' ');
        return date.Length is 4 or 7 or 10 or 16 or 19 && Moment.Seconds(date + Filler[date.Length..]) is not null
            ? date
            : null;
    }

    private static string Highlight(string text, Query query, Palette palette)
    {
        StringBuilder painted = new();
        int done = 0;
        foreach (Range match in palette.IsOn ? query.Highlights(text) : [])
        {
            painted.Append(text[done..match.Start]).Append(palette.Paint(text[match], Palette.Match));
            done = match.End.Value;
        }

        return painted.Append(text[done..]).ToString();
    }

    private void Print(SearchHit hit, Query query, Palette palette)
    {
        (BytePath path, Note note, Presence presence) = hit;
        string? mark = presence switch
        {
            Presence.Found => null,
            Presence.InTrash => "(in the trash)",
            Presence.OutOfReach when run.Out.IsTerminal => "(not reachable now)",
            _ => "(missing)",
        };

        string name = TerminalText.Escape(path.NameText);
        string whole = TerminalText.Escape(path.ToString());
        run.Out.Write(whole[..^Math.Min(name.Length, whole.Length)]).Write(Highlight(name, query, palette));
        if (run.Out.IsTerminal)
        {
            run.Out.Line(mark is null ? "" : palette.Paint($"  {mark}", Palette.Warning));
            string text = string.Join("\n    ", TextLayout.Wrap(TerminalText.EscapeLines(note.Text), run.Columns - 4));
            run.Out.Write("    ").Line(Highlight(text, query, palette));
        }
        else
        {
            run.Out.Write("\t")
                .Write(Highlight(TerminalText.Escape(note.Text), query, palette))
                .Line(mark is null ? "" : $"\t{mark}");
        }
    }
}
