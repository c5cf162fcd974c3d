using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Sync;

/// <summary>Puts logged entries in the place of provisional ones, so that every machine has one entry under one id.</summary>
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
            };
            writer.Write(files, _ => new Revision(Note: null));
        }
    }

    private static void Replace(Replacement replacement, Transaction tables)
    {
        (LocalFile local, Entry provisional, Entry logged) = replacement;
        long Renamed(long id) => id == provisional.Id ? logged.Id : id;

        foreach (KnownFile planned in local.Records)
        {
            // The Python tools' rows have no stored record until a write has read them.
            bool IsPlanned(KnownFile stored) =>
                stored.Id == planned.Id
                || (!planned.IsStored && stored.Entries.Any(entry => entry.Id == provisional.Id));
            if (tables.RecordsAt(planned.Name).Find(IsPlanned) is not { } record)
            {
                continue;
            }

            record = tables.Ledger.Update(record, record.Unsure() with { Newest = null });
            foreach (Entry entry in record.Entries)
            {
                if (entry.Id == provisional.Id)
                {
                    record = tables.Ledger.Remove(record, [entry]);
                    record = tables.Ledger.Add(record, logged with { Operation = entry.Operation });
                }
                else if (entry.Parents.Contains(provisional.Id))
                {
                    record = tables.Ledger.Update(record, entry.Id, child =>
                        child with
                        {
                            Parents = Array.ConvertAll(child.Parents, Renamed),
                        }
                    );
                }
            }

            tables.Ledger.Reorder(record.Name);
        }
    }
}
