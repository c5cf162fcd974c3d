using Dirnotes.Browsing;

namespace Dirnotes.Tests.Notes;

/// <summary>cp and mv beside those of coreutils, for each kind of source onto each kind of destination.</summary>
public sealed class CoreutilsTests : EndToEnd
{
    /// <summary>Each makes $n, with contents that tell a source from a destination.</summary>
    private static readonly Dictionary<string, string> Kinds = new()
    {
        ["nothing"] = "true",
        ["file"] = "echo $n > $n; chmod $m $n; setfattr -n user.both -v $n $n",
        ["sparse file"] = "truncate -s 1M $n; echo $n >> $n; truncate -s 2M $n",
        ["file with an ACL"] = "echo $n > $n; setfacl -m u:$m:r $n",
        ["hard link"] = "echo $n > $n; ln $n $n.twin",
        ["empty directory"] = "mkdir -m $m $n",
        ["directory"] = "mkdir -m $m $n; echo $n > $n/f; ln $n/f $n/g; ln -s f $n/l; mkfifo $n/p",
        ["directory with a default ACL"] = "mkdir $n; setfacl -dm u:$m:rwx $n",
        ["directory that has the name"] = "mkdir -p $n/s; echo $n > $n/s/own",
        ["symlink to a file"] = "echo $n > $n.target; ln -s ${n##*/}.target $n",
        ["symlink to a directory"] = "mkdir $n.target; ln -s ${n##*/}.target $n",
        ["dangling symlink"] = "ln -s nowhere $n",
        ["device"] = "mknod -m $m $n c 1 3",
        ["FIFO"] = "mkfifo -m $m $n",
    };

    private static readonly string[] OnlyDestinations =
    [
        "empty directory",
        "directory that has the name",
        "symlink to a directory",
        "nothing",
    ];

    private const string Describe = """
        find . -mindepth 3 \( -type d -printf '%p %m %U' -o -printf '%p %y %m %U %n %s %l' \) \
          \( -type f -size +1M -printf ' %S' -o -true \) \( -newermt @1000001 -o -printf ' old' \) -printf '\n' |
            sed 's/ 0\.0[0-9]*\| [0-9.]*e-0[0-9]/ sparse/' | sort
        find . -type f -exec cksum {} + | sort
        find . -mindepth 3 | sort | xargs -r /usr/bin/getfattr -hd -m -
        """;

    [Theory]
    [InlineData("cp -a", "cp -rf", "")]
    [InlineData("mv -f", "mv -f", "")]
    [InlineData("mv -f", "mv -f", "tmpfs")]
    public void Every_difference_is_one_that_the_manual_lists(string theirs, string ours, string otherFilesystem)
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to make a device");
        if (otherFilesystem != "")
        {
            Mount(otherFilesystem, "to");
        }

        (string Source, string Destination)[] pairs =
        [
            .. from source in Kinds.Keys.Except(OnlyDestinations)
            from destination in Kinds.Keys.Except(["sparse file"])
            select (source, destination),
        ];
        string[] expected = Outcomes(pairs, $"/bin/{theirs}");
        string[] actual = Outcomes(pairs, $"dirnotes {ours}");
        Assert.InRange(expected.Count(outcome => outcome.StartsWith("status 0")), pairs.Length / 2, pairs.Length - 1);
        Assert.All(Enumerable.Range(0, pairs.Length), i =>
            Assert.True(
                expected[i] != actual[i] == IsListed(ours, pairs[i].Source, pairs[i].Destination),
                $"{pairs[i]}\ncoreutils: {expected[i]}\nours: {actual[i]}"
            )
        );
    }

    [Fact]
    public void A_copy_into_a_device_leaves_it_a_device() =>
        Assert.Equal(
            "c\n",
            Ok("echo text > f; ln -s /dev/null null; dirnotes cp -f f null; find -L null -printf '%y\\n'")
        );

    /// <summary>
    /// A copy replaces what cp would write into, and leaves a device as it is. See docs/compatibility.md.
    /// </summary>
    private static bool IsListed(string command, string source, string destination)
    {
        bool isRegular = source is "file" or "sparse file" or "file with an ACL" or "hard link";
        bool losesAnAttribute = destination == "file" && source != "file";
        return command.StartsWith("cp")
            && isRegular
            && (losesAnAttribute || destination is "symlink to a file" or "dangling symlink" or "device" or "FIFO");
    }

    private string[] Outcomes((string Source, string Destination)[] pairs, string command)
    {
        // Something must read from a FIFO, or a copy into it would wait for ever.
        string Case((string Source, string Destination) pair) =>
            $"""
                mkdir -p from/t to/t; n=from/t/s m=750; {Kinds[pair.Source]}; n=to/t/d m=711; {Kinds[pair.Destination]}
                find from/t -exec touch -hd @1000000 {"{}"} +
                [ ! -p to/t/d ] || {"{"} exec 7<> to/t/d; cat <&7 > /dev/null & {"}"}
                s=0; {command} from/t/s to/t/d 2> /dev/null || s=$?; echo status $s
                kill $(jobs -p) 2> /dev/null || true; exec 7<&-; wait
                describe; rm -r from/t to/t; echo '<end>'

                """;
        File.WriteAllText($"{Root}/script", $"describe() {{ {Describe}\n}}\n{string.Concat(pairs.Select(Case))}");
        return Sh($". {Root}/script", seconds: 400).Quiet().Split("<end>\n");
    }
}
