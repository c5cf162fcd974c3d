using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Core.Config;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Core.Watching;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Commands.Upkeep;

[RegisterCommands]
internal sealed class DoctorCommand(Invocation run)
{
    /// <summary>check the config, the database and this filesystem</summary>
    /// <remarks>
    /// Says which config and database are in use, and what a running watcher is watching. It checks the database's
    /// integrity, and says whether the filesystem of
    /// DIRECTORY, or of the current one, takes attributes. The exit status is 1 when the database has a fault.
    /// </remarks>
    [Command("doctor")]
    [Syntax("[DIRECTORY]")]
    [Example("dirnotes doctor /media/stick", "will notes travel on this drive?")]
    public void Run([Config] string? config = null) =>
        run.Do(() =>
        {
            BytePath directory = Locator.Directory(run.Directory()).Key;
            Settings settings = run.LoadSettings(config);
            Row("version", Product.Version);
            Row("config", settings.Source?.ToString() ?? "none; the defaults are in use");
            Row("attribute", settings.Attribute);
            Row("read first", settings.Preferred == Home.Database ? "the database" : "the attributes");
            string[]? watched = settings.Database is { } database ? WatchLock.StatusOfHolder(database) : null;
            Row("watcher", watched is null ? "not running" : "running");
            Array.ForEach(watched ?? [], tree => Row("", tree));
            XattrError error = directory.Attributes().Apply(XattrOperation.Get(settings.Attribute)).Error;
            Volume? volume = new Folders().At(directory)?.Volume;
            Row(
                "filesystem",
                $"{volume?.MountPoint} "
                    + error switch
                    {
                        XattrError.None or XattrError.Missing => "takes attributes",
                        XattrError.Unsupported => "has no attributes; notes on it are kept in the database only",
                        _ => $"could not be tested, since {directory} is not readable",
                    }
            );
            Row(
                "",
                volume?.IsIdentified == true
                    ? "can be told from other drives"
                    : "cannot be identified, so its notes go by its mount point"
            );
            Row("database", settings.Database?.ToString() ?? throw Database.Homeless());
            Examine(settings.Database);
        });

    private void Examine(BytePath database)
    {
        if (FileSystem.IsMissing(database) || FileSystem.Status(database, follow: true) is { Size: 0 })
        {
            Row("", "not created yet; the first note will do that");
            return;
        }

        FileStatus status = FileSystem.Status(database, follow: true);
        bool writable = Connection.IsWritable(database);
        Row(
            "",
            $"{TextLayout.Size(status.Size)}, mode {Convert.ToString(status.Permissions, 8)}, "
                + $"{(writable ? "writable" : "read-only")}"
        );
        using Connection connection = new(database);
        connection.WaitForLocks(TimeSpan.FromSeconds(10));
        List<string?> problems = connection.Query("PRAGMA integrity_check(5)").All(row => row.Text(0));
        Row("SQLite", connection.Query("SELECT sqlite_version()").First(row => row.Text(0))!);
        if (problems is not ["ok"])
        {
            throw Connection.Damaged(database, string.Join("; ", problems));
        }

        long entries = connection.Query("SELECT count(*) FROM dirnotes").Number();
        long files = connection.Query("SELECT count(DISTINCT name) FROM dirnotes").Number();
        long format = connection.Query("PRAGMA user_version").Number();
        Row("integrity", "ok");
        Row("contents", $"{Wording.Count(entries, "entry", "entries")} for {Wording.Count(files, "file")}");
        Row("format", $"version {format}{(format > Schema.Current ? ", too new for this dirnotes to write to" : "")}");
    }

    private void Row(string label, string value) => run.Out.Line($"{label, -12}{TerminalText.Escape(value)}");
}
