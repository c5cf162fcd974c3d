using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Creates the tables, or converts those of an earlier format, in one transaction. No other code reads an old format.
/// </summary>
internal static class Migration
{
    private const string Doing = "upgrading the database";

    /// <summary>
    /// The tables of formats 1 to 4 that the conversion reads. It finds them under the prefix <c>old_</c>.
    /// </summary>
    private static string[] Converted =>
        [
            "files",
            "known",
            "versions",
            "entries",
            "operations",
            "upkeep",
            "synced",
            "joined",
            "bound",
            "bindings",
            "dropped",
            "published",
            "earlier_logs",
            "changed",
        ];

    private static string[] Discarded =>
        [
            "search",
            "indexed",
            "unindexed",
            "tagged",
            "folders",
            "former",
            "finished",
            "stamps",
            "logs",
            "lines",
            "incoming",
            "outgoing",
        ];

    /// <summary>Empty tables of the current format, in memory.</summary>
    public static Connection Blank()
    {
        Connection blank = Connection.Temporary();
        blank.Execute(Schema.Original + Schema.Tables);
        return blank;
    }

    /// <summary>Migrates the database in place, after a backup. The caller must have the writers' turn.</summary>
    public static void Run(Connection connection, IReporter reporter)
    {
        int? version = Schema.VersionOf(connection);
        if (version is < 0 or > Schema.Current)
        {
            throw new Failure(
                connection.Path,
                $"the database has version {version} and this dirnotes writes only up to {Schema.Current}; "
                    + "upgrade dirnotes"
            );
        }

        BytePath? backup = null;
        Convert(connection, version, reporter, () => backup = Maintenance.Backup(connection.Path));
        if (backup is not null)
        {
            reporter.Remark($"the database now has format {Schema.Current}; as it was, it is {backup}");
        }
    }

    /// <summary>
    /// A temporary copy of a database, in the current format. Of a later release's database, the copy has only the
    /// <c>dirnotes</c> table.
    /// </summary>
    public static Connection InCopy(Connection source, IReporter reporter)
    {
        int? version = Schema.VersionOf(source);
        source.Query("SELECT name, date, size, comment, comment_date, author FROM dirnotes");
        Connection copy = Connection.Temporary();
        if (version is < 0 or > Schema.Current)
        {
            copy.Query("ATTACH ? AS later").With(source.Path).Run();
            copy.Execute(
                $"{Schema.Original} INSERT INTO main.dirnotes SELECT name, date, size, comment, comment_date, "
                    + "author FROM later.dirnotes; DETACH later"
            );
            version = 0;
        }
        else
        {
            source.CopyTo(copy);
        }

        if (version != Schema.Current)
        {
            Convert(copy, version, reporter, backUp: () => { });
        }

        return copy;
    }

    /// <param name="version">Null for a database without tables.</param>
    private static void Convert(Connection connection, int? version, IReporter reporter, Action backUp)
    {
        try
        {
            connection.Execute("BEGIN IMMEDIATE");
            connection.Execute(version is null ? Schema.Original : "");
            if (
                connection.Query("SELECT name, date, size, comment, comment_date, author FROM dirnotes").Any()
                || version >= 3
            )
            {
                reporter.ShowProgress(new JobProgress($"{Doing}: making a backup", 0));
                backUp();
            }

            List<string> present = [.. Converted.Where(name => connection.HasTable($"dirnotes_{name}"))];
            connection.Execute(
                "DROP TRIGGER IF EXISTS dirnotes_inserted; DROP TRIGGER IF EXISTS dirnotes_deleted; "
                    + "DROP TRIGGER IF EXISTS dirnotes_updated;"
                    + string.Concat(Discarded.Select(name => $"DROP TABLE IF EXISTS dirnotes_{name};"))
                    + string.Concat(present.Select(name => $"ALTER TABLE dirnotes_{name} RENAME TO old_{name};"))
                    + Schema.Tables
            );

            Tables tables = new(connection, path: null);
            OldFormats old = new(connection, tables, present);
            long done = 0;
            foreach (KnownFile[] page in (version >= 3 ? old.FilesWithEntries() : old.FilesByPath()).Chunk(2_000))
            {
                Array.ForEach(page, tables.Files.Save);
                tables.Files.Flush();
                reporter.ShowProgress(new JobProgress(Doing, done += page.Length));
            }

            connection.Execute(string.Concat(present.Select(name => $"DROP TABLE old_{name};")));
            tables.Commit();
        }
        finally
        {
            connection.Rollback();
        }
    }
}
