using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Storage;

/// <summary>Work on the database as a whole.</summary>
internal static class Maintenance
{
    /// <summary>
    /// Copies the database to a new file beside it, with the same mode, and returns its path. The caller must have the
    /// writers' turn.
    /// </summary>
    public static BytePath Backup(BytePath database)
    {
        string stamp = LocalTime.Now.Date.Replace(":", "").Replace(' ', '-');
        BytePath backup = database.WithSuffix($".backup-{stamp}");
        for (int n = 2; FileSystem.Find(backup) is not null; n++)
        {
            backup = database.WithSuffix($".backup-{stamp}.{n}");
        }

        // The unfinished copy always has the same name, so that the next backup replaces what a kill has left.
        BytePath partial = database.WithSuffix(".partial");
        FileSystem.TryRemove(partial);
        try
        {
            using OpenFile file = OpenFile.Open(partial, OpenMode.Write | OpenMode.CreateNew);
            using (
                Connection source = new(database),
                    copy = new(partial)
            )
            {
                copy.Execute("PRAGMA journal_mode = OFF");
                source.WaitForLocks(TimeSpan.FromSeconds(10));
                source.CopyTo(copy);
            }

            file.ImitateAccess(FileSystem.Status(database, follow: true));
            FileSystem.Rename(partial, backup, replace: false);
            return backup;
        }
        finally
        {
            FileSystem.TryRemove(partial);
        }
    }

    /// <summary>
    /// Removes what is left of deleted text: in the search index, which lags behind for the unindexed files and
    /// keeps deleted words until it is rebuilt, and in the file's free space.
    /// </summary>
    public static void Wipe(BytePath database)
    {
        using Connection connection = new(database);
        connection.WaitForLocks(TimeSpan.FromSeconds(10));
        connection.Execute(
            $"""
            BEGIN IMMEDIATE;
            DELETE FROM dirnotes_search WHERE rowid IN (SELECT id FROM dirnotes_files WHERE {Schema.IsUnindexed});
            INSERT INTO dirnotes_search (dirnotes_search) VALUES ('rebuild');
            COMMIT;
            VACUUM;
            """
        );
    }
}
