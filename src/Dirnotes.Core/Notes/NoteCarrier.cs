using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>Brings the database in line with files that were just copied or moved, in one transaction.</summary>
internal sealed class NoteCarrier(Notebook notebook, TransferKind kind)
{
    private readonly FileRecorder recorder = new(notebook);
    private int inDatabaseOnly;

    public void Carry(List<Placed> placed)
    {
        // Walking may take long, so it is done before the lock is taken.
        List<Dictionary<BytePath, Note>> inAttributes = placed.ConvertAll(item => NotesInAttributes(item.Copier));
        if (inAttributes.TrueForAll(notes => notes.Count == 0) && !AnyHistory(placed))
        {
            return;
        }

        using Transaction tables = notebook.Database.BeginWrite();
        foreach ((Placed item, Dictionary<BytePath, Note> notes) in placed.Zip(inAttributes))
        {
            (LocatedFile source, _, BytePath destination, _) = item.Step;
            HashSet<BytePath> names = [.. notes.Keys, .. Names(tables, source.Key, source.Key)];
            if (source.Alias is not null)
            {
                names.UnionWith(Names(tables, source.Alias, source.Key));
            }

            // What was at the destination, or had been, must not lend its note to the newcomer. A directory that was merged into is no newcomer.
            HashSet<BytePath>? copied = item.Copier?.Files.Select(file => file.Path).ToHashSet();
            names.UnionWith(
                Names(tables, destination, source.Key)
                    .Where(name =>
                        copied is null
                            ? !FileSystem.IsMissing(name.Rebase(source.Key, destination))
                            : copied.Contains(name) && !item.Copier!.Merged.Contains(name)
                    )
            );
            foreach (BytePath name in names.Where(name => kind == TransferKind.Move || copied!.Contains(name)))
            {
                BytePath? alias = source.Alias is null ? null : name.Rebase(source.Key, source.Alias);
                CarryOne(
                    tables,
                    name,
                    alias,
                    name.Rebase(source.Key, destination),
                    notes.GetValueOrDefault(name),
                    renamed: copied is null
                );
            }
        }

        if (kind == TransferKind.Move)
        {
            tables.Files.MoveTenancies(path =>
                placed.Find(item => path.IsWithin(item.Step.Source.Key))?.Step is { } step
                    ? path.Rebase(step.Source.Key, step.DestinationKey)
                    : null
            );
        }

        tables.Commit();
        recorder.AwaitTick();
        if (inDatabaseOnly > 0)
        {
            notebook.Reporter.Warn($"{Wording.Count(inDatabaseOnly, "note")} arrived in the database only");
        }
    }

    /// <summary>The names that have a history within one root, as they would be under another.</summary>
    private static IEnumerable<BytePath> Names(Transaction tables, BytePath root, BytePath asIf) =>
        tables.History.NewestWithin(root).Select(row => row.Name.Rebase(root, asIf));

    private bool AnyHistory(List<Placed> placed)
    {
        using Transaction? tables = placed.Count == 0 ? null : notebook.Database.BeginRead();
        return tables is not null
            && placed
                .Select(item => item.Step)
                .SelectMany(step => (BytePath?[])[step.Source.Key, step.Source.Alias, step.DestinationKey])
                .Any(root => root is not null && tables.History.NewestWithin(root).Count > 0);
    }

    private Dictionary<BytePath, Note> NotesInAttributes(TreeCopier? copier)
    {
        List<CopiedFile> files = copier?.Files ?? [];
        return files
            .Zip(files.MapInParallel(file => notebook.Attributes.Read(file.Path, file.Status.Kind, signed: true)))
            .Where(pair => pair.Second is not null)
            .ToDictionary(pair => pair.First.Path, pair => pair.Second!);
    }

    private bool HasArrived(Note? note, BytePath path, FileStatus? status) =>
        note is not null && status is not null && notebook.Attributes.Read(path, status.Kind, signed: true) == note;

    private void CarryOne(
        Transaction tables,
        BytePath from,
        BytePath? alias,
        BytePath to,
        Note? inAttributes,
        bool renamed
    )
    {
        FileStatus? status = FileSystem.Find(to);
        FileRecord? record = tables.Files.Find(from);
        HistoryEntry? newest = HistoryEntry.Newer(
            tables.History.Newest(from),
            alias is null ? null : tables.History.Newest(alias)
        );
        if (
            kind == TransferKind.Move
            && newest is null
            && tables.History.Newest(to) is null
            && HasArrived(inAttributes, to, status)
        )
        {
            // Its history may lie under an earlier name, which a repair matches only to a file that has none.
            return;
        }

        Note? wanted =
            renamed || status is null
                ? newest?.Note
                : notebook
                    .Compare(from, status.Kind, inAttributes, newest, () => record)
                    .Shown(notebook.Settings.Preferred);

        Action<BytePath, BytePath> carry = kind == TransferKind.Move ? tables.History.Rename : tables.History.Copy;
        if (alias is not null)
        {
            carry(alias, to);
        }

        carry(from, to);
        if (inAttributes is not null && status is not null)
        {
            NoteWriter.Rescue(tables, to, status, inAttributes, tables.History.Of(to));
        }

        tables.History.EnsureNewest(to, status, wanted);
        if (kind == TransferKind.Move)
        {
            tables.Files.Remove(from);
        }

        tables.Files.Remove(to);
        if (renamed && record is not null)
        {
            tables.Files.Put(record with { Name = to });
        }
        else if (!renamed && status is not null)
        {
            // The destination may take a note that the source's filesystem could not.
            string? arrived = notebook.Attributes.Read(to, status.Kind, signed: false)?.Text;
            bool refused =
                arrived is null && wanted is not null && notebook.Attributes.Write(to, status.Kind, wanted) is not null;
            inDatabaseOnly += refused ? 1 : 0;
            tables.Files.Put(
                recorder.Record(to, status, null, refused ? null : arrived ?? wanted?.Text, wanted?.Text, refused)
            );
        }
    }
}
