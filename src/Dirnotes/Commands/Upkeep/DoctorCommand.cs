using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Core.Watching;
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
            XattrError error = new AttributeHome(settings.Attribute).Read(directory, FileKind.Directory).Error;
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
        DatabaseHealth health = Maintenance.Examine(database);
        Row("SQLite", health.SqliteVersion);
        if (health.Problems.Count > 0)
        {
            throw Connection.Damaged(database, string.Join("; ", health.Problems));
        }

        Row("integrity", "ok");
        Row(
            "contents",
            $"{Wording.Count(health.Entries, "entry", "entries")} for {Wording.Count(health.Files, "file")}"
        );
        Row(
            "format",
            $"version {health.SchemaVersion}"
                + (health.SchemaVersion > Schema.Current ? ", too new for this dirnotes to write to" : "")
        );
    }

    private void Row(string label, string value) => run.Out.Line($"{label, -12}{TerminalText.Escape(value)}");
}
