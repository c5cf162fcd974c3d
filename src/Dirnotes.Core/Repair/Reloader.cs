using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Reads the known files of a plan again under the write lock, because the plan was made without that lock.
/// </summary>
internal sealed class Reloader(Transaction tables)
{
    /// <summary>Null when another process has changed the file's versions or entries since.</summary>
    public KnownFile? Reload(KnownFile planned) => Find(planned, tables.FilesAt(planned.Name));

    /// <summary>
    /// Null when any of its known files has changed, or another process has recorded the file meanwhile.
    /// </summary>
    public Identity? Reload(Identity planned)
    {
        List<KnownFile> stored = tables.FilesAt(planned.Name);
        IEnumerable<BytePath> names = planned.Files.Concat(planned.Namesakes).Select(file => file.Name);
        foreach (BytePath name in names.Where(name => name != planned.Name).Distinct())
        {
            stored.AddRange(tables.FilesAt(name));
        }

        List<KnownFile> files = [.. planned.Files.Select(file => Find(file, stored)).OfType<KnownFile>()];
        if (files.Count < planned.Files.Count)
        {
            return null;
        }

        bool WasNamesake(KnownFile file) =>
            planned.Namesakes.Exists(namesake => namesake.Latest.Id == file.Latest.Id && namesake.Name == file.Name);
        List<KnownFile> namesakes = stored.FindAll(file =>
            !planned.Includes(file.Latest.Id) && (file.Name == planned.Name || WasNamesake(file))
        );
        DiskFile onDisk = planned.DiskFile;
        if (
            namesakes.Exists(file =>
                file.Latest.Inode == onDisk.Inode && file.Latest.Birth == onDisk.Birth && !WasNamesake(file)
            )
        )
        {
            return null;
        }

        return planned with
        {
            Known = files.FirstOrDefault(),
            Joined = [.. files.Skip(1)],
            Namesakes = namesakes,
        };
    }

    private static KnownFile? Find(KnownFile planned, List<KnownFile> stored)
    {
        if (stored.Find(file => file.Includes(planned.Latest.Id)) is not { } whole)
        {
            return null;
        }

        int last = whole.Versions.FindIndex(version => version.Id == planned.Latest.Id);
        int first = last - (planned.Versions.Count - 1);

        // If another process has recorded a save of the file, the plan's latest version is no longer the latest.
        if (first < 0 || (planned.Latest.IsLatest && last != whole.Versions.Count - 1))
        {
            return null;
        }

        KnownFile part = whole.Part(first, last);
        for (int i = 0; i < part.Versions.Count; i++)
        {
            if (
                part.Versions[i].Id != planned.Versions[i].Id
                || part.Versions[i].Entries.Count != planned.Versions[i].Entries.Count
            )
            {
                return null;
            }
        }

        return part;
    }
}
