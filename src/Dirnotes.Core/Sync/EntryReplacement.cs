using Dirnotes.Core.Files;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>
/// Puts logged entries in the place of provisional ones, so that every machine has one entry under one id.
/// </summary>
internal static class EntryReplacement
{
    public static void Apply(Notebook notebook, List<Replacement> replacements)
    {
        using (Transaction tables = notebook.Database.BeginWrite())
        {
            replacements.ForEach(replacement => Replace(replacement, tables));
            tables.Commit();
        }

        // The logged entry may take another place in the history, and the file's stamp names the old id.
        foreach (Field kind in Fields.Both)
        {
            IEnumerable<LocatedFile> files = replacements
                .Where(replacement => replacement.Logged.Field == kind)
                .Select(replacement => replacement.Local.File)
                .OfType<LocatedFile>();
            NoteWriter writer = new(notebook, Operation.Unasked(notebook.Author))
            {
                Field = kind,
                Depth = Depth.History,
                TakesInLogs = false,
            };
            writer.Write(files, _ => new Revision(Note: null));
        }
    }

    private static void Replace(Replacement replacement, Transaction tables)
    {
        (LocalHistory local, Entry provisional, Entry logged) = replacement;
        EntryId Renamed(EntryId id) => id == provisional.Id ? logged.Id : id;
        foreach (FileVersion planned in local.Versions)
        {
            if (tables.Writer.At(planned.Name).Find(stored => stored.Id == planned.Id) is not { } version)
            {
                continue;
            }

            version = tables.Writer.Update(version, version.Unsure() with { Newest = null });
            foreach (Entry entry in version.Entries)
            {
                if (entry.Id == provisional.Id)
                {
                    version = tables.Writer.Remove(version, [entry]);
                    version = tables.Writer.Add(version, logged with { Operation = entry.Operation });
                }
                else if (entry.Parents.Contains(provisional.Id))
                {
                    version = tables.Writer.Update(version, entry.Id, child =>
                        child with
                        {
                            Parents = Array.ConvertAll(child.Parents, Renamed),
                        }
                    );
                }
            }

            tables.Writer.Reorder(version.Name);
        }
    }
}
