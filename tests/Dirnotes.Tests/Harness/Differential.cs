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
                    [ $s = {{usageStatus}} ] || { cat {{Root}}/out; [ ! -s {{Root}}/err ] || {{errors}} < {{Root}}/err; }; echo "status $s<end>"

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
        for (int i = 0; i < expected.Length; i++)
        {
            (string? debian, string? ours) = expected[i]
                .Split('\n')
                .Zip(actual[i].Split('\n'))
                .FirstOrDefault(lines => lines.First != lines.Second);
            Assert.True(
                expected[i] == actual[i],
                $"{(i < commands.Count ? $"{tool} {Shell.Words(commands[i])}" : "afterwards")}\nDebian: {debian}\nours:   {ours}"
            );
        }
    }

    protected static string SetAttribute(string file, string name, byte[] value) =>
        $"/usr/bin/setfattr -n {Q(name.Replace("\\", "\\134"))} -v 0x{Convert.ToHexString(value)} -- {Q(file)}\n";
}
