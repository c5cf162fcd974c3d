namespace Dirnotes.Testing;

/// <summary>A test with a directory and a home of its own, both removed afterwards with whatever was mounted there.</summary>
public abstract class Scratch : IDisposable
{
    private readonly List<string> mounts = [];

    protected Scratch()
    {
        // /tmp is often a tmpfs, whose attributes have other limits than a disk's.
        Root = Shell
            .Run($"cd \"$(mktemp -d /var/tmp/dirnotes-test-XXXXXXXX)\"; chmod 755 .; mkdir home work; pwd -P", "/")
            .Quiet()
            .TrimEnd();
        Variables = new()
        {
            ["HOME"] = Home,
            ["LANG"] = "C.UTF-8",
            ["PATH"] = "/usr/sbin:/usr/bin:/sbin:/bin",
        };
    }

    protected string Root { get; }

    protected string Home => $"{Root}/home";

    protected string Work => $"{Root}/work";

    protected string DatabaseFile => $"{Home}/.local/share/dirnotes/dirnotes.db";

    protected Dictionary<string, string> Variables { get; }

    public void Dispose()
    {
        Dispose(true);
        GC.SuppressFinalize(this);
    }

    protected virtual void Dispose(bool disposing) =>
        Shell.Run(
            $"{string.Concat(mounts.Select(mount => $"umount -l {mount} || true; "))} chmod -R u+rwx {Root} || true; rm -rf {Root}",
            "/"
        );

    protected Result Sh(string script, int seconds = 120) => Shell.Run(script, Work, Variables, seconds);

    /// <summary>The output of a script that must succeed in silence.</summary>
    protected string Ok(string script) => Sh(script).Quiet();

    /// <summary>Runs a script as a user whom permissions bind, and who owns the directory and the home.</summary>
    protected Result Unprivileged(string script) =>
        Environment.IsPrivilegedProcess
            ? Sh(
                $"chown -hR 65534:65534 {Home} {Work}; setpriv --reuid 65534 --regid 65534 --clear-groups bash --norc -ec {Shell.Quote(script)}"
            )
            : Sh(script);

    /// <summary>Asks the database through the sqlite3 shell, as any other program would.</summary>
    protected string Sql(string sql) => Ok($"sqlite3 {DatabaseFile} {Shell.Quote(sql)}");

    /// <summary>Mounts a new filesystem at a path in the working directory. ramfs is one without attributes.</summary>
    protected void Mount(string type, string at, string options = "defaults")
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to mount a filesystem");
        string image = $"{Root}/{mounts.Count}.img";
        Result result = Sh(
            $"mkdir -p {at}; "
                + (
                    type is "tmpfs" or "ramfs" or "proc"
                        ? $"mount -t {type} -o {options} none {at}"
                        : $"truncate -s 320M {image}; mkfs.{type} -q {(type == "ext4" ? "-b 4096" : "")} {image} >/dev/null; mount -o loop {image} {at}"
                )
        );
        Shell.Require(result.Status == 0, $"a {type} mount ({result.Err.Trim()})");
        mounts.Insert(0, Path.Combine(Work, at));
    }
}
