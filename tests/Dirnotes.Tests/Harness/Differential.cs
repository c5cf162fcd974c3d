namespace Dirnotes.Tests.Harness;

/// <summary>Runs the same command lines with Debian's tool and with ours, each from the same starting tree.</summary>
public abstract class Differential : EndToEnd
{
    private const string Dump = "/usr/bin/getfattr -R -h -d -m - -e hex . | sort";

    /// <summary>Compares stdout, stderr and status of every line, and the attributes left at the end.</summary>
    /// <param name="usageStatus">Usage text is ours, so only the status counts for it.</param>
    /// <param name="errors">A filter that leaves of stderr what must agree.</param>
    /// <param name="runAs">What to put before each command.</param>
    protected void AssertSame(
        string setup,
        string tool,
        IReadOnlyList<string[]> commands,
        int usageStatus,
        string errors = "cat",
        string runAs = ""
    )
    {
        string[] Transcript(string program)
        {
            string Step(string[] words) =>
                $$"""
                    s=0; PATH={{Path.GetDirectoryName(program)}}:$PATH {{runAs}} {{tool}} {{Shell.Words(
                        words
                    )}} >{{Root}}/out 2>{{Root}}/err || s=$?
                    [ $s = {{usageStatus}} ] || { cat {{Root}}/out; [ ! -s {{Root}}/err ] ||
                      {{errors}} < {{Root}}/err; }; echo "status $s<end>"

                    """;
            File.WriteAllText(
                $"{Root}/script",
                $"rm -rf t; mkdir t; cd t\n{setup}\n{string.Concat(commands.Select(Step))}{Dump}"
            );
            return Ok($". {Root}/script").Split("<end>\n");
        }

        string[] expected = Transcript($"/usr/bin/{tool}");
        string[] actual = Transcript($"{Bin}/{tool}");
        Assert.Equal(commands.Count + 1, expected.Length);
        Assert.Contains(expected, step => step.EndsWith("status 0"));
        string Difference(int step)
        {
            (string? debian, string? ours) = expected[step]
                .Split('\n')
                .Zip(actual[step].Split('\n'))
                .FirstOrDefault(lines => lines.First != lines.Second);
            string command = step < commands.Count ? $"{tool} {Shell.Words(commands[step])}" : "afterwards";
            return $"{command}\n  Debian: {debian}\n  ours:   {ours}";
        }

        string[] differences =
        [
            .. Enumerable.Range(0, expected.Length).Where(step => expected[step] != actual[step]).Select(Difference),
        ];
        Assert.True(differences is [], string.Join('\n', differences));
    }

    protected static string SetAttribute(string file, string name, byte[] value) =>
        $"/usr/bin/setfattr -n {Q(name.Replace("\\", "\\134"))} -v 0x{Convert.ToHexString(value)} -- {Q(file)}\n";
}
