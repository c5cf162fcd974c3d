using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Brings a database up to date inside the caller's write transaction, so that it happens whole or not at all.</summary>
internal static class Migration
{
    private const string Doing = "upgrading the database";

    public static void Run(Connection connection, RowOwners owners, IReporter reporter)
    {
        int version = Schema.VersionOf(connection);
        if (version == Schema.Current)
        {
            Schema.RequireOurs(connection, version);
            return;
        }

        if (version == 0 && Schema.IsBlank(connection))
        {
            Schema.Create(connection);
            return;
        }

        Schema.RequireOurs(connection, version);
        long total = new SharedTable(connection).Count();
        try
        {
            reporter.ShowProgress($"{Doing}: making a backup");
            BytePath? backup = total > 0 ? Maintenance.Backup(connection.Path) : null;
            reporter.ShowProgress(Doing);
            Schema.Extend(connection, version);
            if (version < 3)
            {
                VersionTables tables = new(connection, new Catalog(connection, owners));
                StoreVersions(connection, tables, version, done =>
                    reporter.ShowProgress($"{Doing}: {done * 100 / total}%")
                );
            }

            Schema.Finish(connection);

            // Whatever becomes of the write that asked for it, this need not be done twice.
            connection.Execute("COMMIT; BEGIN IMMEDIATE");
            reporter.Remark(
                $"the database now has format {Schema.Current}{(backup is null ? "" : $"; as it was, it is {backup}")}"
            );
        }
        finally
        {
            reporter.ShowProgress("");
        }
    }

    /// <summary>Format 2 marked attributes as ahead with a local date, and a + if they beat an entry of that second.</summary>
    public static Instant? InstantOfOldMark(string mark)
    {
        Instant? second = LocalTime.Parse(mark.TrimEnd('+'))?.Utc;
        return mark.EndsWith('+') ? second?.NextMicrosecond : second;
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
