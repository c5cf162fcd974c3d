using Dirnotes.Platform;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>Warns of each row and each conflicting note that a plan does not import.</summary>
internal static class ImportMessages
{
    public static void Tell(IReporter reporter, BytePath file, ImportPlan plan, bool overwrite)
    {
        foreach (OverruledRow row in plan.Overruled)
        {
            reporter.Warn(
                $"{row.Source}:{row.Line}: left out, since line {row.LaterLine} has another note for {file}",
                "a second row"
            );
        }

        foreach (Conflict conflict in plan.Conflicts)
        {
            string kept = conflict.Kept == "" ? "stays without a note" : $"keeps its note {Quoted(conflict.Kept)}";
            string advice = overwrite ? "" : ", which --overwrite would take";
            reporter.Warn($"{file}: {kept}; {conflict.Source} has {Quoted(conflict.Theirs)}{advice}", "conflicting");
        }
    }

    private static string Quoted(string text) => $"'{TextLayout.Clip(text, 40)}'";
}
