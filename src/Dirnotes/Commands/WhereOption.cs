using Dirnotes.CommandLine;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Search;

namespace Dirnotes.Commands;

/// <summary>Reads the expression of <c>--where</c>, for find, ls and export.</summary>
internal static class WhereOption
{
    /// <summary>Null when none was given.</summary>
    public static Condition? Where(this Invocation run, string? expression, bool wordsMatchTags = false)
    {
        try
        {
            ExpressionContext Context() => new(Operands.Here(), Host.HomeDirectory(run.Variables), wordsMatchTags);
            return expression is null ? null : Expression.Parse(expression, Context());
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
                $"{run.Name}: --where, column {wrong.Position + 1}: {wrong.Message}\n  {before}{after}\n  {mark}^",
                ExitStatus.Usage
            )
            {
                IsVerbatim = true,
            };
        }
    }
}
