namespace Dirnotes.Core.Storage;

/// <summary>
/// Turns format 3 into the tables of format 4. That format had no id for a file: each row of <c>dirnotes_known</c>
/// named the next version in <c>continued_by</c>. The migration stores these queries' results, and until then a read
/// sees them as temporary views.
/// </summary>
internal static class Format3
{
    /// <summary>
    /// A row of <c>dirnotes_known</c> and those that continue it. The last one's id becomes the file's.
    /// </summary>
    private const string Later = """
        WITH RECURSIVE later(id, next) AS (SELECT known.id, known.continued_by
            UNION SELECT step.id, step.continued_by FROM later JOIN dirnotes_known AS step ON step.id = later.next)
        """;

    private const string File =
        $"CASE WHEN continued_by ISNULL THEN id ELSE ifnull(({Later} SELECT id FROM later WHERE next ISNULL), id) END";

    /// <summary>
    /// In the order of the columns of <c>dirnotes_versions</c>. Format 3 stored 0 for what it did not know.
    /// </summary>
    public const string Versions = $"""
        SELECT id, name, {File} AS file,
            CASE WHEN continued_by ISNULL THEN 0 ELSE ({Later} SELECT 1 - count(*) FROM later) END AS position,
            CASE WHEN continued_by ISNULL THEN has_left ELSE 2 END AS state,
            volume, inode, nullif(birth, 0) AS birth, nullif(folder, 0) AS folder, kind, links, size, modified, sample,
            nullif(since, 0) AS first_noted, newest, held, answer, agreed, tags_held, tags_answer, tags_agreed
        FROM dirnotes_known AS known
        """;

    /// <summary>Format 3 bound a shared file to one of its versions.</summary>
    public const string Bindings = $"""
        SELECT folder, file AS shared,
            ifnull((SELECT {File} FROM dirnotes_known AS known WHERE id = record), record) AS file, place,
            NULL AS version
        FROM dirnotes_bound
        """;

    /// <summary>In the order of the columns of <c>dirnotes_joined</c>.</summary>
    public const string Joined = """
        SELECT id, path, 0 AS state, log, lines > 0 AS has_log, owner, NULL AS location, NULL AS volume,
            NULL AS directory, NULL AS log_directory, NULL AS names, NULL AS scanned
        FROM dirnotes_synced
        """;

    /// <summary>
    /// Format 3 published every entry of a file in a synced folder, so this query selects all those entries. The query
    /// must run after the new tables are filled.
    /// </summary>
    public const string Published = """
        SELECT folder.id, entry.id, 0 FROM dirnotes_synced AS folder
        CROSS JOIN dirnotes_versions AS version CROSS JOIN dirnotes_entries AS entry ON entry.file = version.id
        WHERE (version.name = folder.path OR version.name > folder.path || '/' AND version.name < folder.path || '0')
            AND version.file IN (SELECT file FROM dirnotes_bindings)
        """;

    /// <summary>The tables that format 3 created only when it first needed them.</summary>
    private static (string Name, string Columns)[] OptionalTables =>
        [
            ("dirnotes_finished", "(operation INTEGER PRIMARY KEY, utc)"),
            ("dirnotes_upkeep", "(kind INTEGER PRIMARY KEY, operation)"),
            ("dirnotes_stamps", "(record, field, entry, stamp, UNIQUE (record, field, entry))"),
            ("dirnotes_former", "(name, record, size, sample, is_lent, PRIMARY KEY (name, sample)) WITHOUT ROWID"),
            ("dirnotes_synced", "(id INTEGER PRIMARY KEY, path, log, owner, lines, state)"),
            ("dirnotes_bound", "(folder, file, record, place, PRIMARY KEY (folder, file)) WITHOUT ROWID"),
            ("dirnotes_dropped", "(folder, file, entry, parents, PRIMARY KEY (folder, file, entry)) WITHOUT ROWID"),
        ];

    /// <summary>The statements that create whichever of those tables are missing.</summary>
    public static string MissingTables =>
        string.Concat(
            Array.ConvertAll(OptionalTables, table => $"CREATE TABLE IF NOT EXISTS {table.Name} {table.Columns};")
        );

    /// <summary>
    /// Creates temporary tables and views that let one read transaction see format 4. The transaction's rollback
    /// removes them, and the database file is not written.
    /// </summary>
    public static void ShowAsCurrent(Connection connection)
    {
        foreach ((string name, string columns) in OptionalTables)
        {
            if (!connection.HasTable(name))
            {
                connection.Execute($"CREATE TEMP TABLE {name} {columns}");
            }
        }

        connection.Execute($"CREATE TEMP VIEW dirnotes_versions AS {Versions}");
        connection.Execute($"CREATE TEMP VIEW dirnotes_bindings AS {Bindings}");
        connection.Execute($"CREATE TEMP VIEW dirnotes_joined AS {Joined}");
        connection.Execute("CREATE TEMP VIEW dirnotes_entries AS SELECT *, NULL AS content FROM main.dirnotes_entries");
    }
}
