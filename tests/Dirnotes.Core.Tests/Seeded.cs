using CsCheck;

namespace Dirnotes.Core.Tests;

internal static class Seeded
{
    public static Gen<T> Pick<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>A number from the environment, such as MODEL_CASES.</summary>
    public static int? Setting(string name) =>
        int.TryParse(Environment.GetEnvironmentVariable(name), out int number) ? number : null;

    /// <summary>Plays a script. A failure is reported for the script less every step that it does not need.</summary>
    public static void PlayAndShorten<TStep>(TStep[] script, Action<TStep[]> play)
    {
        if (Record.Exception(() => play(script)) is not { } failure)
        {
            return;
        }

        for (int i = script.Length - 1; i >= 0 && script.Length > 1; i--)
        {
            TStep[] shorter = [.. script[..i], .. script[(i + 1)..]];
            if (Record.Exception(() => play(shorter)) is { } remaining)
            {
                (script, failure) = (shorter, remaining);
            }
        }

        Assert.Fail($"{string.Join(' ', script)}\n{failure}");
    }

    /// <summary>
    /// CsCheck seeds only its first case, so each case gets a seed of its own: every run tries the same ones.
    /// </summary>
    public static void Check<T>(Gen<T> generator, int cases, Action<T> property, int first = 0)
    {
        for (ulong i = (ulong)first; i < (ulong)(first + cases); i++)
        {
            generator.Sample(
                property,
                seed: new PCG(1, (i + 1) * 0x9E3779B97F4A7C15).ToString(),
                iter: 1,
                threads: 1,
                print: value =>
                    value is System.Collections.IEnumerable all and not string
                        ? string.Join(' ', all.Cast<object>())
                        : $"{value}"
            );
        }
    }
}
