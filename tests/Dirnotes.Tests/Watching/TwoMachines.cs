namespace Dirnotes.Tests.Watching;

/// <summary>
/// Two machines, one and two: each a home with a folder. Both begin with a file a, whose note is "first".
/// </summary>
public abstract class TwoMachines : EndToEnd
{
    protected TwoMachines()
    {
        Ok("mkdir -p one/folder/sub two");
        On("one", "echo content of a > a; echo the content of b > b; dirnotes set first a; dirnotes sync .")
            .Warned("whoever gets the folder can read");
        Ok("cp -r one/folder two");
        On("two", "dirnotes sync").Warned("whoever gets the folder can read");
    }

    protected Result On(string machine, string script) => Sh($"export HOME={Work}/{machine}; cd ~/folder; {script}");

    /// <summary>As a tool without attributes would, and then syncs there.</summary>
    protected string Carry(string from, string to) =>
        On(to, $"rsync -rc --delete --filter 'protect .dirnotes/*' ../../{from}/folder/ .; dirnotes sync").Quiet();

    /// <summary>A log only grows, so the larger copy is the newer.</summary>
    protected string CarryLogs(string from, string to) =>
        On(
                to,
                $$"""
                for log in ../../{{from}}/folder/.dirnotes/*.jsonl; do
                  here=.dirnotes/${log##*/}
                  [ -e "$here" ] && [ $(wc -c < "$here") -gt $(wc -c < "$log") ] || cp "$log" "$here"
                done
                dirnotes sync
                """
            )
            .Quiet();

    protected string Texts(string machine, string file) =>
        On(machine, $"dirnotes history {file} | tac | awk '{{print $NF}}' | xargs").Quiet().TrimEnd();

    protected ExportedHistory Exported(string machine) => new(On(machine, ExportedHistory.Command).Quiet());
}
