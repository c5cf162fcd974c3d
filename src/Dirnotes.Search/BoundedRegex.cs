using Dirnotes.Platform;
using Dirnotes.Platform.Text;

namespace Dirnotes.Search;

/// <summary>
/// A POSIX extended regular expression that ignores case, and gives up when a text costs too much time or memory.
/// libc's cannot be stopped: it takes gigabytes to compile <c>((a{255}){255}){255}</c>, and minutes to try
/// <c>[ab]*a[ab]{30}c</c> on a megabyte.
/// </summary>
/// <remarks>
/// The matcher backtracks, but takes each fork only once at each place in the text, so the time is at most the text's
/// length times the expression's length. That bound does not hold for an expression with a back-reference, where only
/// the limit on steps stops a long match.
/// </remarks>
internal sealed class BoundedRegex
{
    /// <summary>About half a second's worth.</summary>
    private const long MostSteps = 60_000_000;

    /// <summary>Together, these keep one match under 100 MB.</summary>
    private const long MostVisits = 8L * (32 << 20);
    private const int MostChoices = 3 << 20;

    private readonly string pattern;
    private readonly RegexInstruction[] code;
    private readonly bool hasBackReference;

    /// <summary>For each instruction, how many forks come before it.</summary>
    private readonly int[] forkNumbers;
    private readonly int forks;

    /// <exception cref="WrongRegex">The pattern is invalid or too costly. The message says why.</exception>
    public BoundedRegex(string pattern)
    {
        this.pattern = pattern;
        code = [.. new RegexSyntax(pattern).Compile()];
        hasBackReference = Array.Exists(code, instruction => instruction.Step == RegexStep.BackReference);
        forkNumbers = new int[code.Length];
        for (int i = 0; i < code.Length; i++)
        {
            forkNumbers[i] = forks;
            forks += code[i].Step == RegexStep.Fork ? 1 : 0;
        }
    }

    /// <exception cref="Failure">The text costs too much.</exception>
    public bool IsMatch(string text)
    {
        Attempt attempt = new(this, Characters(text));
        for (int start = 0; start <= attempt.Length; start++)
        {
            if (attempt.MatchesAt(start))
            {
                return true;
            }
        }

        return false;
    }

    private static int[] Characters(string text)
    {
        int[] characters = new int[text.Length];
        int count = 0;
        for (int i = 0; i < text.Length; i++)
        {
            characters[count++] = RegexSyntax.Lower(
                char.IsSurrogatePair(text, i) ? char.ConvertToUtf32(text, i++) : text[i]
            );
        }

        return count == characters.Length ? characters : characters[..count];
    }

    /// <summary>The state of matching one text.</summary>
    private sealed class Attempt(BoundedRegex regex, int[] text)
    {
        /// <summary>
        /// A mark holds where a group begins or ends. Group n has the marks 2n and 2n + 1, and n goes from 1 to 9.
        /// </summary>
        private const int MarkCount = 20;

        private readonly int[] marks = new int[regex.hasBackReference ? MarkCount : 0];

        /// <summary>
        /// The stack for backtracking, in pairs. <c>(instruction, place)</c> is a fork's other branch, which has yet to
        /// be tried. <c>(~mark, place)</c>, whose first number is negative, sets that mark back to its earlier place.
        /// </summary>
        private readonly List<int> choices = [];

        /// <summary>
        /// A bit for each fork at each place. It is kept from one starting place to the next, since what has failed
        /// once fails again.
        /// </summary>
        private byte[]? visited;
        private long steps;

        public int Length => text.Length;

        public bool MatchesAt(int start)
        {
            marks.AsSpan().Fill(-1);
            if (Runs(0, start))
            {
                return true;
            }

            while (choices is [.., int instruction, int place])
            {
                choices.RemoveRange(choices.Count - 2, 2);
                if (instruction < 0)
                {
                    marks[~instruction] = place;
                }
                else if (Runs(instruction, place))
                {
                    return true;
                }
            }

            return false;
        }

        /// <summary>Follows one path until it fails, or reaches the end of the expression.</summary>
        private bool Runs(int at, int place)
        {
            for (; at < regex.code.Length; at++)
            {
                RegexInstruction instruction = regex.code[at];
                Spend(1);
                switch (instruction.Step)
                {
                    case RegexStep.Character or RegexStep.Assert:
                        if (
                            !instruction.Test!(place > 0 ? text[place - 1] : -1, place < text.Length ? text[place] : -1)
                        )
                        {
                            return false;
                        }

                        place += instruction.Step == RegexStep.Character ? 1 : 0;
                        break;
                    case RegexStep.Fork:
                        if (!regex.hasBackReference && !IsFirstVisit(at, place))
                        {
                            return false;
                        }

                        Remember(at + instruction.Number, place);
                        break;
                    case RegexStep.Jump:
                        at += instruction.Number - 1;
                        break;
                    case RegexStep.Mark when instruction.Number < marks.Length:
                        Remember(~instruction.Number, marks[instruction.Number]);
                        marks[instruction.Number] = place;
                        break;
                    case RegexStep.BackReference:
                        (int from, int to) = (marks[2 * instruction.Number], marks[(2 * instruction.Number) + 1]);
                        Spend(Math.Max(0, to - from) / 16);
                        if (from < 0 || to < from || !text.AsSpan(place).StartsWith(text.AsSpan(from..to)))
                        {
                            return false;
                        }

                        place += to - from;
                        break;
                }
            }

            return true;
        }

        private bool IsFirstVisit(int instruction, int place)
        {
            long visits = (long)regex.forks * (text.Length + 1);
            visited ??= visits <= MostVisits ? new byte[(visits / 8) + 1] : throw TooCostly();
            (long index, long bit) = Math.DivRem(((long)place * regex.forks) + regex.forkNumbers[instruction], 8);
            bool isFirst = (visited[index] & (1 << (int)bit)) == 0;
            visited[index] |= (byte)(1 << (int)bit);
            return isFirst;
        }

        private void Remember(int instruction, int place)
        {
            // Keeping a choice and coming back to it takes about as long as this many plain steps.
            Spend(3);
            choices.Add(choices.Count < 2 * MostChoices ? instruction : throw TooCostly());
            choices.Add(place);
        }

        private void Spend(int cost)
        {
            steps += cost;
            if (steps > MostSteps)
            {
                throw TooCostly();
            }
        }

        private Failure TooCostly() =>
            new(
                $"the regex /{regex.pattern}/ is too costly for a text of {Wording.Count(text.Length, "character")}; "
                    + "use a simpler one",
                ExitStatus.Usage
            );
    }
}
