using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;
using Microsoft.Data.Sqlite;

namespace Dirnotes.Core.Storage;

/// <summary>
/// Creates the database's tables, or brings them up to date. It is one transaction, which happens whole or not at all.
/// </summary>
internal static class Migration
{
    private const string Doing = "upgrading the database";

    public static void Run(BytePath path, TimeSpan patience, RowOwners owners, IReporter reporter)
    {
        try
        {
            if (AdoNet.With(path, database => Upgrade(database, path, patience, owners, reporter)) is { } remark)
            {
                reporter.Remark(remark);
            }
        }
        finally
        {
            reporter.ShowProgress("");
        }
    }

    /// <summary>
    /// Parses an <c>.ahead</c> mark of format 2. That mark was a local date, followed by <c>+</c> if the attributes
    /// were newer than an entry of the same second.
    /// </summary>
    public static Instant? InstantOfOldMark(string mark)
    {
        Instant? second = LocalTime.Parse(mark.TrimEnd('+'))?.Utc;
        return mark.EndsWith('+') ? second?.NextMicrosecond : second;
    }

    /// <summary>Returns what to tell the user, or null when there was nothing to upgrade.</summary>
    private static string? Upgrade(
        SqliteConnection database,
        BytePath path,
        TimeSpan patience,
        RowOwners owners,
        IReporter reporter
    )
    {
        // There may be millions of rows to migrate. Sharing the connection lets the migration write them with the same
        // prepared statements that ordinary commands use.
        using Connection connection = Connection.Sharing(database.Handle!, path);
        connection.WaitForLocks(patience);
        connection.EnlargeCache();
        connection.Execute("PRAGMA synchronous = EXTRA; BEGIN IMMEDIATE");

        // Another process may have done the work while this one waited for the lock.
        int version = Schema.VersionOf(connection);
        if (version >= Schema.Current)
        {
            return null;
        }

        bool isNew = version == 0 && Schema.IsBlank(connection);
        if (isNew)
        {
            database.Execute(Schema.Original);
        }

        Schema.RequireOurs(connection, version);
        long total = new SharedTable(connection).Count();
        BytePath? backup = null;
        if (total > 0)
        {
            reporter.ShowProgress($"{Doing}: making a backup");
            backup = Maintenance.Backup(path);
            reporter.ShowProgress(Doing);
        }

        Array.ForEach(Schema.Migrations[version..], database.Execute);
        if (version < 3)
        {
            VersionTables tables = new(connection, new Catalog(connection, owners));
            StoreVersions(connection, tables, version, done =>
                reporter.ShowProgress($"{Doing}: {done * 100 / total}%")
            );
        }

        database.Execute(Schema.Finishing);
        connection.Execute("COMMIT");
        string kept = backup is null ? "" : $"; as it was, it is {backup}";
        return isNew ? null : $"the database now has format {Schema.Current}{kept}";
    }

    /// <summary>Formats 0 to 2 kept a history for each path, in the <c>dirnotes</c> table alone.</summary>
    private static void StoreVersions(Connection connection, VersionTables tables, int format, Action<long> progress)
    {
        const int RowsPerReport = 10_000;
        OldCatalog old = new(connection, format);
        long done = 0;
        foreach ((BytePath name, List<SharedRow> rows) in new SharedTable(connection).ByName())
        {
            foreach (FileVersion version in old.VersionsOf(name, rows))
            {
                tables.Insert(version);
                foreach (Entry entry in version.Entries)
                {
                    tables.Put(version, entry);
                }
            }

            long before = done;
            done += rows.Count;
            if (done / RowsPerReport != before / RowsPerReport)
            {
                progress(done);
            }
        }
    }
}
