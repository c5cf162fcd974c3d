using Dirnotes.CommandLine;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Commands.Writing;

/// <summary>Command lines that look like a slip of the hand, for set, append, tag and untag.</summary>
internal static class Slips
{
    /// <summary>The files to write to. A slip stops the command here, before anything is written.</summary>
    /// <param name="first">What the first operand is, "text" or "tag". Null when it is a file too.</param>
    public static List<BytePath> FilesToWrite(this Invocation run, string? first, string? filesFrom, bool nul)
    {
        int skip = first is null ? 0 : 1;
        List<BytePath> paths = run.Files(skip, filesFrom, nul);

        // In `dirnotes set signed copy lease.pdf`, the second word of the text stands where the first file should.
        if (run.Operands.Count > skip && FileSystem.IsMissing(paths[0]))
        {
            string advice = first switch
            {
                null => "",
                "tag" => ". Put commas between tags, and quotes around a tag with spaces",
                _ => ". If that word belongs to the text, put the text in quotes",
            };
            throw new Failure(
                paths[0],
                $"{FileSystem.TryStatus(paths[0], out _).Message}; nothing was written{advice}"
            );
        }

        return
            first is not null
            && run.AsksAboutFirstOperand()
            && run.Confirm($"'{run.Operands[0]}' is the name of a file; use it as the {first}?") != true
            ? throw new Failure("nothing was written")
            : paths;
    }

    /// <summary>
    /// The file that the first operand names, as after a glob with no text before it. Null if the user has been asked
    /// about that file, or has named it again.
    /// </summary>
    public static FileStatus? FileTakenForText(this Invocation run) =>
        run.Operands.LastIndexOf(run.Operands[0]) == 0 && !run.AsksAboutFirstOperand()
            ? FileSystem.Find(new BytePath(run.Operands[0]))
            : null;

    public static void WarnOfSlip(this Invocation run, string what) =>
        run.Warn($"{what}, which is the name of a file; if that was a slip, 'dirnotes undo' takes it back");

    private static bool AsksAboutFirstOperand(this Invocation run) =>
        run.Operands[0] != "-" && Invocation.MayAskAbout(new BytePath(run.Operands[0]));
}
