using Dirnotes.CommandLine;
using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Text;
using Dirnotes.Search;

namespace Dirnotes.Commands;

/// <summary>
/// Reads the queries and the options that choose and order files, for find, ls, export, view and log.
/// </summary>
internal static class Queries
{
    public static ExpressionContext Context(this Invocation run, Notebook notebook, string? dateFormat) =>
        ExpressionContext.Of(notebook, Operands.Here()) with
        {
            DateOrder = run.DateOrder(dateFormat),
        };

    public static string? DateOrder(this Invocation run, string? format) =>
        format is null
            ? null
            : DateText.OrderOf(format)
                ?? throw run.Misuse($"--date-format needs dmy, mdy, ymd or a pattern such as %d/%m/%Y, not '{format}'");

    /// <summary>What --since stands for, if it was given.</summary>
    public static string? Bound(this Invocation run, string? since, string? dateFormat) =>
        since is null
            ? null
            : DateText.Bound(since, run.DateOrder(dateFormat))
                ?? throw run.Misuse($"--since needs {DateText.Wanted}, not '{since}'");

    /// <summary>A query with a term such as <c>tag:x</c> is an expression. Any other is plain words.</summary>
    public static Condition Query(this Invocation run, string query, ExpressionContext context) =>
        Expression.HasTerm(query) ? run.Where(query, context) : Condition.HasWords(new Query(query));

    /// <summary>Without an expression, every file matches.</summary>
    public static Condition Where(this Invocation run, string? expression, ExpressionContext context)
    {
        try
        {
            return expression is null ? Condition.AllOf() : Expression.Parse(expression, context);
        }
        catch (WrongExpression wrong)
        {
            // Only the stretch around the place is shown, so that the mark stays beneath it on a narrow screen.
            const int Reach = 34;
            int start = Math.Max(0, wrong.Position - Reach);
            string before = (start > 0 ? "…" : "") + TerminalText.Escape(expression![start..wrong.Position]);
            string after = TextLayout.Clip(TerminalText.Escape(expression[wrong.Position..]), Reach);
            string mark = new(' ', TextLayout.Width(before));
            throw new Failure(
                $"{run.Name}: the expression, column {wrong.Position + 1}: {wrong.Message}\n  {before}{after}\n  {mark}^",
                ExitStatus.Usage
            )
            {
                IsVerbatim = true,
            };
        }
    }

    /// <summary>
    /// Sorts files that are in the order of their names, by <c>date</c> of the note or by <c>tag:NAME</c>.
    /// </summary>
    public static IEnumerable<ListedFile> Sorted(this IEnumerable<ListedFile> files, string? key, bool reverse) =>
        key?.Split(':', 2) is ["tag", string name] ? TagValue.Sort(files, name, reverse)
        : (key == "date" ? files.OrderByDescending(file => file.Signed?.Date, StringComparer.Ordinal) : files)
            is var sorted
        && reverse
            ? sorted.Reverse()
        : sorted;
}
