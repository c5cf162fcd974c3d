namespace Dirnotes.Testing;

/// <summary>
/// A test with a directory and a home of its own, both removed afterwards with whatever was mounted there.
/// </summary>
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
            $"{string.Concat(mounts.Select(mount => $"umount -l {mount} || true; "))} chmod -R u+rwx {Root} || true; "
                + $"rm -rf {Root}",
            "/"
        );

    protected Result Sh(string script, int seconds = 120) => Shell.Run(script, Work, Variables, seconds);

    /// <summary>The output of a script that must succeed in silence.</summary>
    protected string Ok(string script) => Sh(script).Quiet();

    /// <summary>Runs a script as a user whom permissions bind, and who owns the directory and the home.</summary>
    /// <remarks>Root gets the home back afterwards, or its next command would use the real /root.</remarks>
    protected Result Unprivileged(string script) =>
        Environment.IsPrivilegedProcess
            ? Sh(
                $"chown -hR 65534:65534 {Home} {Work}; "
                    + $"trap 'chown 0 {Home}' EXIT; "
                    + $"setpriv --reuid 65534 --regid 65534 --clear-groups bash --norc -ec {Shell.Quote(script)}"
            )
            : Sh(script);

    /// <summary>Asks the database through the sqlite3 shell, as any other program would.</summary>
    protected string Sql(string sql) => Ok($"sqlite3 -cmd '.timeout 5000' {DatabaseFile} {Shell.Quote(sql)}");

    /// <summary>Mounts a new filesystem at a path in the working directory. ramfs is one without attributes.</summary>
    protected void Mount(string type, string at, string options = "defaults")
    {
        if (type is "tmpfs" or "ramfs" or "proc")
        {
            Attach($"mount -t {type} -o {options} none", at);
        }
        else
        {
            Plug(NewDrive(type), at);
        }
    }

    /// <summary>Makes the image of an empty drive.</summary>
    protected string NewDrive(string type)
    {
        string image = $"{Root}/{Guid.NewGuid():N}.{type}";
        string flags = type switch
        {
            "ext4" => "-q -b 4096",
            "exfat" => "",
            _ => "-q",
        };
        Result result = Sh($"truncate -s 320M {image}; mkfs.{type} {flags} {image} >/dev/null");
        Shell.Require(result.Status == 0, $"mkfs.{type} ({result.Err.Trim()})");
        return image;
    }

    protected void Plug(string drive, string at) =>
        Attach($"mount {(drive.EndsWith(".exfat") ? "-t exfat-fuse" : "")} -o loop {drive}", at);

    /// <summary>Waits until the image is let go, which for FUSE is after the unmount.</summary>
    protected void Unplug(string at) =>
        Ok(
            $"image=$(losetup -nO BACK-FILE $(findmnt -no SOURCE {at})); umount {at}; while losetup -j $image | "
                + "grep -q .; do sleep 0.02; done"
        );

    /// <param name="command">It mounts something at the path that follows it.</param>
    protected void Attach(string command, string at)
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, to mount a filesystem");
        Result result = Sh($"mkdir -p {at}; {command} {at}");
        Shell.Require(result.Status == 0, $"{command} ({result.Err.Trim()})");
        mounts.Insert(0, Path.Combine(Work, at));
    }
}
