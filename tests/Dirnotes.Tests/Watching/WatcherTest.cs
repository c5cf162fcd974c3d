namespace Dirnotes.Tests.Watching;

/// <summary>A test with a real watcher. That has started, and finished its first scan, when the test acts.</summary>
public abstract class WatcherTest : EndToEnd
{
    protected const string Git = "git -c user.name=test -c user.email=test@example.invalid";

    protected WatcherTest() =>
        Ok("mkdir sub; echo content of a > a; echo the content of b > b; dirnotes set note a; dirnotes tag x a");

    protected string Log => File.Exists($"{Root}/log") ? File.ReadAllText($"{Root}/log") : "";

    protected string Pid => File.ReadAllText($"{Root}/pid").Trim();

    protected override void Dispose(bool disposing)
    {
        Sh($"[ -e {Root}/status ] || kill -KILL $(cat {Root}/pid)");
        base.Dispose(disposing);
    }

    /// <summary>A directory that only a scan can find shows when the first scan is over.</summary>
    protected void Start(string command = "dirnotes watch .", string marker = "zz")
    {
        Ok($"mkdir -p {marker}; setfattr -n {Comment} -v marker {marker}");
        Ok($"(set +e; {command} & echo $! > {Root}/pid; wait $!; echo $? > {Root}/status) >{Root}/log 2>&1 &");
        Says($"{Work}/{marker} ");
    }

    protected void Says(string text) => Eventually(() => Log.Contains(text), () => Log);

    protected void Mends(string path, string text)
    {
        Eventually(
            () => Attribute(path) == text && Sh("dirnotes status").Status == 0,
            () => $"{Log}\n{Sh("dirnotes status").Out}"
        );
        AssertInBothHomes(path, text);
    }
}
