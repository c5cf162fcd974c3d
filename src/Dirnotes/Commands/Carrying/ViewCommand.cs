using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Exchange;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Commands.Carrying;

[RegisterCommands]
internal sealed class ViewCommand(Invocation run)
{
    /// <summary>make a folder of the files that a query finds</summary>
    /// <remarks>
    /// Fills FOLDER with symlinks to the hits of QUERY, as find has them, for the programs that know nothing of tags.
    /// Files of one name get their folders' names before it. In a view, dirnotes reads and writes the notes of the
    /// files that the links lead to.
    ///
    /// Without QUERY, it refreshes the view. That removes only what it has made, and never a copy that was edited.
    /// </remarks>
    /// <param name="by">make a subfolder for each value of this tag</param>
    /// <param name="copy">make copies with their notes, instead of symlinks</param>
    [Command("view")]
    [Syntax("[--by NAME] [--copy] FOLDER QUERY [DIRECTORY]", "FOLDER")]
    [Example("dirnotes view --by year ~/best 'tag:rating>=4' ~/Pictures", "the best pictures, a folder for each year")]
    [Example("dirnotes view ~/best", "bring it up to date")]
    public void Run([Value("NAME")] string? by = null, [Flag] bool copy = false, [Config] string? config = null) =>
        run.Do(() =>
        {
            if (run.Operands.Count is 0 or > 3 || (run.Operands.Count == 1 && (copy || by is not null)))
            {
                throw run.Misuse(
                    "name a folder and a query, or only a view to refresh; put a query of several words in quotes"
                );
            }

            using Notebook notebook = run.OpenNotebook(config);
            ViewFolder folder = new(notebook, Locator.Tree(run.Paths()[0]));
            ViewRecipe? earlier = folder.ReadRecipe();
            ViewRecipe recipe = run.Operands is [_, string query, .. var rest]
                ? new(
                    query,
                    $"{Locator.Tree(BytePath.Current)}",
                    rest is [string named] ? $"{Locator.Directory(new BytePath(named)).Key}" : null,
                    by,
                    copy
                )
                : earlier ?? throw new Failure(run.Paths()[0], "is not a view; to make one, give a query too");

            BytePath here = new(recipe.Here);
            NoteSearch search = recipe.Directory is { } directory
                ? NoteSearch.Beneath(notebook, Locator.Directory(new BytePath(directory)))
                : NoteSearch.Everywhere(notebook, here);
            int count = folder.Fill(
                recipe,
                search.Find(
                    run.Query(recipe.Query, ExpressionContext.Of(notebook, here)),
                    recipe.Copy ? Details.Signature : Details.None
                )
            );
            run.Out.Line(recipe.Copy ? Wording.Count(count, "copy", "copies") : Wording.Count(count, "link"));
        });
}
