using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>The deletions that a user can ask for.</summary>
internal static class Pruning
{
    public static bool HasEntries(Database database, BytePath root)
    {
        using Transaction? tables = database.BeginRead();
        return tables?.History.NewestWithin(root).Count > 0;
    }

    public static int CountOldEntries(Database database, BytePath root)
    {
        using Transaction? tables = database.BeginRead();
        return tables?.History.CountOld(root) ?? 0;
    }

    public static int DropOldEntries(Database database, BytePath root)
    {
        using Transaction tables = database.BeginWrite();
        int dropped = tables.History.DropOld(root);
        tables.Commit();
        return dropped;
    }

    /// <summary>Drops whole histories, but not of a file that has come back while the user made up their mind.</summary>
    public static int DropOrphans(Database database, List<Suspect> orphans)
    {
        using Transaction tables = database.BeginWrite();
        List<Suspect> gone = orphans.FindAll(orphan =>
            FileSystem.IsMissing(orphan.Path) && !Absence.IsUnplugged(orphan)
        );
        foreach (Suspect orphan in gone)
        {
            tables.History.Drop(orphan.Path);
            tables.Files.Remove(orphan.Path);
        }

        tables.Commit();
        return gone.Count;
    }
}
