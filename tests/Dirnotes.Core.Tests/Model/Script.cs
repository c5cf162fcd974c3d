using Xunit.Sdk;

namespace Dirnotes.Core.Tests.Model;

/// <summary>
/// Plays random scripts, each made from one seed. MODEL_CASES is their number, MODEL_FIRST the first seed, and
/// MODEL_SEED the only one. MODEL_SHORTEN=0 saves the time that it takes to shorten a failing script.
/// </summary>
internal static class Script
{
    /// <summary>
    /// Every script is played, so that a failure says how many fail. The first of those is told in full.
    /// </summary>
    /// <param name="play">It adds each step to the list, as a line of shell.</param>
    public static void PlayMany<TStep>(int usualCases, Func<Random, TStep[]> make, Action<TStep[], List<string>> play)
    {
        int[] seeds = Setting("MODEL_SEED") is int only
            ? [only]
            : [.. Enumerable.Range(Setting("MODEL_FIRST") ?? 0, Setting("MODEL_CASES") ?? usualCases)];
        List<(int Seed, string Story)> failures = [];
        foreach (int seed in seeds)
        {
            if (Failure(make(new Random(seed)), play) is { } story)
            {
                failures.Add((seed, story));
            }
        }

        if (failures is [var first, ..])
        {
            Assert.Fail(
                $"{failures.Count} of {seeds.Length} scripts fail, with the seeds "
                    + $"{string.Join(' ', failures.Take(40).Select(failure => failure.Seed))}\n"
                    + $"MODEL_SEED={first.Seed} plays this one alone. Without the steps that it does not need:\n"
                    + Shorten(make(new Random(first.Seed)), first.Story, play)
            );
        }
    }

    public static void PlayOne<TStep>(TStep[] script, Action<TStep[], List<string>> play)
    {
        if (Failure(script, play) is { } story)
        {
            Assert.Fail(story);
        }
    }

    /// <summary>A long text is a short one that is padded, and is told as that and its length.</summary>
    public static string Short(string? text) =>
        text is { Length: > 200 } ? $"{text.Replace("..", "").Replace("  ", "")}… ({text.Length} bytes)" : text ?? "";

    private static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out int number) ? number : null;

    private static string? Failure<TStep>(TStep[] script, Action<TStep[], List<string>> play)
    {
        List<string> lines = [];
        return Record.Exception(() => play(script, lines)) is { } failure
            ? $"{string.Join('\n', lines)}\n=> {(failure is XunitException ? failure.Message : failure)}\n"
                + $"as steps: {string.Join(' ', script)}"
            : null;
    }

    /// <summary>
    /// Dropping one step may make an earlier or a later one needless, so this goes on until none can go.
    /// </summary>
    private static string Shorten<TStep>(TStep[] script, string story, Action<TStep[], List<string>> play)
    {
        for (int length = int.MaxValue; script.Length < length && Setting("MODEL_SHORTEN") != 0; )
        {
            length = script.Length;
            for (int i = script.Length - 1; i >= 0 && script.Length > 1; i--)
            {
                TStep[] shorter = [.. script[..i], .. script[(i + 1)..]];
                if (Failure(shorter, play) is { } remaining)
                {
                    (script, story) = (shorter, remaining);
                }
            }
        }

        return story;
    }
}
