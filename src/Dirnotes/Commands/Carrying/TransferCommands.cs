using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Platform.Files;

namespace Dirnotes.Commands.Carrying;

/// <summary>cp and mv.</summary>
[RegisterCommands]
internal sealed class TransferCommands(Invocation run)
{
    /// <summary>copy files with their notes</summary>
    /// <remarks>
    /// Modes, times, attributes and symlinks are kept, and so are the notes and histories of everything beneath a
    /// directory. It asks before overwriting. A failure leaves the destination as it was.
    /// </remarks>
    /// <param name="recursive">copy directories too</param>
    [Command("cp")]
    [Syntax("[-r] [-f|-n] SOURCE... DESTINATION")]
    [Example("dirnotes cp -r photos /media/stick", "copy to a drive that has no attributes")]
    public void Copy(
        [Flag("rR")] bool recursive = false,
        [Force, NoClobber] string? overwrite = null,
        [Config] string? config = null
    ) => Run(TransferKind.Copy, recursive, overwrite, config);

    /// <summary>move files with their notes</summary>
    /// <remarks>
    /// Modes, times, attributes and symlinks are kept, and so are the notes and histories of everything beneath a
    /// directory. It asks before overwriting. A failure leaves the destination as it was. Between filesystems, the
    /// source is deleted last.
    /// </remarks>
    [Command("mv")]
    [Syntax("[-f|-n] SOURCE... DESTINATION")]
    [Example("dirnotes mv scan-0042.pdf lease.pdf", "rename a file, history and all")]
    public void Move([Force, NoClobber] string? overwrite = null, [Config] string? config = null) =>
        Run(TransferKind.Move, directories: true, overwrite, config);

    private void Run(TransferKind kind, bool directories, string? overwrite, string? config) =>
        run.Do(() =>
        {
            if (run.Operands.Count < 2)
            {
                throw run.Misuse("needs a source and a destination");
            }

            using Notebook notebook = run.OpenNotebook(config);
            Overwrite policy = overwrite switch
            {
                "always" => Overwrite.Always,
                "never" => Overwrite.Never,
                _ => Overwrite.Ask,
            };
            new Transferring(run, kind, policy) { Directories = directories }.Run(notebook);
        });
}
