using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Brings a database up to date inside the caller's write transaction, so that it happens whole or not at all.</summary>
internal static class Migration
{
    private const string Doing = "upgrading the database";

    public static void Run(Connection connection, RowClaims claims, IReporter reporter)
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
            RecordTables tables = new(connection, new Catalog(connection, claims));
            Record(connection, tables, version, done => reporter.ShowProgress($"{Doing}: {done * 100 / total}%"));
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
    public static long? InstantOfOldMark(string mark) =>
        LocalTime.Parse(mark.TrimEnd('+'))?.Utc + (mark.EndsWith('+') ? 1 : 0);

    private static void Record(Connection connection, RecordTables tables, int version, Action<long> progress)
    {
        const int RowsPerReport = 10_000;
        OldCatalog old = new(connection, version);
        long done = 0;
        foreach ((BytePath name, List<SharedRow> rows) in new SharedTable(connection).ByName())
        {
            // The latest first, since each earlier one names the next.
            long? next = null;
            foreach (KnownFile record in Enumerable.Reverse(old.RecordsFor(name, rows)))
            {
                KnownFile stored = tables.Insert(record with { ContinuedBy = next });
                next = stored.Id;
                foreach (Entry entry in record.Entries)
                {
                    tables.Put(stored, entry);
                }
            }

            if (done / RowsPerReport != (done += rows.Count) / RowsPerReport)
            {
                progress(done);
            }
        }
    }
}
