using CsCheck;

namespace Dirnotes.Core.Tests;

internal static class Seeded
{
    public static Gen<T> Pick<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(i => choices[i]);

    /// <summary>
    /// CsCheck seeds only its first case, so each case gets a seed of its own: every run tries the same ones.
    /// </summary>
    public static void Check<T>(Gen<T> generator, int cases, Action<T> property)
    {
        for (ulong i = 0; i < (ulong)cases; i++)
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
