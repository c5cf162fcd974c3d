namespace Dirnotes.Bench;

/// <summary>Measures, and prints a Markdown table. A missed goal is a row, not an error: timings are no test.</summary>
internal static class Report
{
    /// <summary>More than usual, for a ratio that lies close to its goal.</summary>
    public const int RoundsNearGoal = 31;

    public static void Heading()
    {
        Console.WriteLine("| Work | Ours | Peer | Result | Goal |");
        Console.WriteLine("|---|---|---|---|---|");
    }

    public static void Ratio(string work, Command ours, string peerName, Command peer, double? goal, int rounds = 9) =>
        Ratio(work, ours.Milliseconds, peerName, peer.Milliseconds, goal, rounds);

    /// <summary>
    /// The two take turns, each going first in every other round, after one round to warm the caches.
    /// </summary>
    public static void Ratio(
        string work,
        Func<double> ours,
        string peerName,
        Func<double> peer,
        double? goal,
        int rounds = 9
    )
    {
        List<double>[] times =
        [
            [],
            [],
        ];
        for (int round = 0; round <= rounds; round++)
        {
            foreach (int side in (int[])[round % 2, 1 - (round % 2)])
            {
                times[side].Add(side == 0 ? ours() : peer());
            }
        }

        double[] medians = Array.ConvertAll(times, all => all.Skip(1).Order().ElementAt(rounds / 2));
        Ratio(work, medians[0], peerName, medians[1], goal);
    }

    /// <summary>Two times in milliseconds that the caller has measured.</summary>
    public static void Ratio(string work, double ours, string peerName, double peer, double? goal)
    {
        double ratio = ours / peer;
        Row(
            work,
            Time(ours),
            $"{peerName}, {Time(peer)}",
            $"{ratio:0.00}×",
            goal is null ? "" : Verdict(ratio <= goal, $"{goal}×")
        );
    }

    public static void Amount(string work, double amount, string unit, double? goal) =>
        Row(work, "", "", $"{amount:0.##} {unit}", goal is null ? "" : Verdict(amount <= goal, $"{goal} {unit}"));

    private static string Time(double milliseconds) =>
        milliseconds < 20 ? $"{milliseconds:0.00} ms" : $"{milliseconds:0} ms";

    private static string Verdict(bool met, string goal) => met ? goal : $"{goal}, missed";

    private static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");
}
