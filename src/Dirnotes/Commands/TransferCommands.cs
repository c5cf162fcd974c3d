using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Transfers;

namespace Dirnotes.Commands;

/// <summary>cp and mv.</summary>
internal sealed class TransferCommands(Invocation run)
{
    private const string About = """
        Modes, times, attributes and symlinks are kept, and so are the notes and histories of everything beneath a
        directory. It asks before overwriting. A failure leaves the destination as it was.
        """;

    public static Syntax CopySyntax =>
        new("cp", "copy files with their notes")
        {
            Usage = ["[-r] [-f|-n] SOURCE... DESTINATION"],
            Description = About,
            Options = CommonOptions.With([new("rR", "recursive", "copy directories too"), .. Overwriting]),
            Examples = [new("dirnotes cp -r photos /media/stick", "copy to a drive that has no attributes")],
        };

    public static Syntax MoveSyntax =>
        new("mv", "move files with their notes")
        {
            Usage = ["[-f|-n] SOURCE... DESTINATION"],
            Description = $"{About} Between filesystems, the source is deleted last.",
            Options = CommonOptions.With(Overwriting),
            Examples = [new("dirnotes mv scan-0042.pdf lease.pdf", "rename a file, history and all")],
        };

    private static Option[] Overwriting =>
        [
            new("f", "force", "overwrite without asking") { Means = ("overwrite", "always") },
            new("n", "no-clobber", "never overwrite") { Means = ("overwrite", "never") },
        ];

    [Command("cp")]
    public void Copy(bool recursive = false, [Value] string? overwrite = null, [Value] string? config = null) =>
        Run(TransferKind.Copy, recursive, overwrite, config);

    [Command("mv")]
    public void Move([Value] string? overwrite = null, [Value] string? config = null) =>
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
