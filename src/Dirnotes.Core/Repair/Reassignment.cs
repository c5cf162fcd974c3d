using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// A whole history, the file that has it now, and the file that is to get it. Either file may be null.
/// </summary>
internal sealed record HistoryMove(KnownFile Known, LocatedFile? From, LocatedFile? To);

/// <summary>Gives a history to the file that a person names: to settle a doubt, or to reverse a guess.</summary>
internal sealed class Reassignment(Notebook notebook, Transaction tables)
{
    private readonly DiskView disk = new(notebook.Variables);

    private DatabaseUpdate Update => field ??= new(notebook, tables, disk);

    private NoteLookup Lookup => field ??= new(notebook, tables, disk);

    /// <summary>
    /// Moves a history to another file, and returns how many entries have moved. For a directory, the histories of the
    /// files that are missing from it move too.
    /// </summary>
    /// <param name="to">
    /// The file that gets the history. This file need not exist if <paramref name="from"/> has inherited its history
    /// from another inode.
    /// </param>
    public static int Run(Notebook notebook, BytePath from, BytePath to)
    {
        LocatedFile? source = FileSystem.IsMissing(from) ? null : Locator.One(from);
        LocatedFile? target = FileSystem.IsMissing(to) && source is not null ? null : Locator.One(to);
        List<Handover> handovers;
        using (Transaction tables = notebook.Database.BeginWrite())
        {
            Reassignment reassignment = new(notebook, tables);
            handovers = reassignment.Gather(from, source, to, target);
            handovers.ForEach(handover => reassignment.Give(handover.Known, handover.Target, to));
            tables.Operations!.Add(Upkeep.Repair);
            reassignment.Update.Commit();
        }

        if (target is null)
        {
            notebook.Reporter.Warn($"{to}: there is no such file, so its note is an orphan");
        }

        CatchUp(notebook, handovers.Select(handover => handover.Target).Append(source));
        return handovers.Sum(handover => handover.Known.Notes.Entries.Count + handover.Known.Tags.Entries.Count);
    }

    /// <summary>Moves several histories at once, so that two files can swap their histories.</summary>
    /// <param name="alongside">
    /// More work for the same transaction. The work runs before the moves, so that any binding that it stores follows
    /// its file.
    /// </param>
    public static void Run(Notebook notebook, List<HistoryMove> moves, Action<Transaction> alongside)
    {
        using (Transaction tables = notebook.Database.BeginWrite())
        {
            Reassignment reassignment = new(notebook, tables);
            alongside(tables);
            List<KnownFile> detached = moves.ConvertAll(reassignment.Detach);
            for (int i = 0; i < moves.Count; i++)
            {
                if (moves[i].To is { } target)
                {
                    reassignment.Give(detached[i], target, target.Key);
                }
            }

            reassignment.Update.Commit();
        }

        CatchUp(notebook, moves.SelectMany(move => (LocatedFile?[])[move.From, move.To]));
    }

    /// <summary>Writes the attributes of those files whose versions now say that they are behind.</summary>
    private static void CatchUp(Notebook notebook, IEnumerable<LocatedFile?> files)
    {
        foreach (Field kind in Fields.Both)
        {
            new NoteWriter(notebook) { Field = kind, TakesInLogs = false }.Write(files.OfType<LocatedFile>(), file =>
                file.State.Drift == Drift.MissedByAttributes ? new Revision(Note: null) : null
            );
        }
    }

    /// <summary>Detaches a history from the file that has it now, and leaves that file without a history.</summary>
    private KnownFile Detach(HistoryMove move)
    {
        if (move.From is null || Lookup.Examine(move.From) is not { Identity.HasEntries: true } found)
        {
            return move.Known;
        }

        NotedFile settled = Update.Settle(found);
        KnownFile known = WithoutInodes(settled.Identity!.Known!, settled.Identity.Name, VersionState.Displaced);
        RecordAsBehind(settled with { Identity = new Identity(settled.Identity.DiskFile) });
        return known;
    }

    /// <summary>
    /// Stores a known file under a name, and forgets its inodes. Otherwise a file with one of those inodes would claim
    /// the history back.
    /// </summary>
    private KnownFile WithoutInodes(KnownFile known, BytePath name, VersionState state) =>
        tables.Writer.Update(known, version =>
            version.Unsure() with
            {
                Name = name,
                Inode = null,
                State = version.IsLatest ? state : version.State,
            }
        );

    private List<Handover> Gather(BytePath from, LocatedFile? source, BytePath to, LocatedFile? target)
    {
        if (target is null)
        {
            return HasInherited(source!)
                ? [new Handover(TakeFrom(from, source, null), null)]
                : throw new Failure(to, "No such file or directory");
        }

        List<Handover> beneath = target.Status.IsDirectory ? LostBeneath(Locator.Tree(from), target.Key) : [];
        KnownFile? own = LostAt(from, source) ?? (beneath.Count > 0 ? null : TakeFrom(from, source, target));
        return own is null ? beneath : [new Handover(own, target), .. beneath];
    }

    /// <summary>Whether a file has entries that were written to another inode.</summary>
    private bool HasInherited(LocatedFile file) =>
        Lookup.Examine(file).Identity is { } identity
        && identity.Versions.Exists(version => version.Entries.Count > 0 && version.Id != identity.OwnVersion?.Id);

    /// <summary>The files that are missing from one directory, and have a namesake in another.</summary>
    private List<Handover> LostBeneath(BytePath from, BytePath to)
    {
        List<Handover> handovers = [];
        foreach (BytePath name in tables.Writer.NamesWithin(from).FindAll(name => name != from))
        {
            if (
                LocatedFile.At(name.Rebase(from, to)) is { } target
                && LostAt(name, LocatedFile.At(name)) is { } known
                && known.Latest.MayBeOfKind(target.Status)
                && Lookup.Follow(known).Presence == Presence.Missing
            )
            {
                handovers.Add(new Handover(known, target));
            }
        }

        return handovers;
    }

    /// <summary>
    /// Among the known files that had a path, the file that was written to last. The file that is at the path now is
    /// left out.
    /// </summary>
    private KnownFile? LostAt(BytePath path, LocatedFile? source)
    {
        Identity? present = source is null ? null : Lookup.Examine(source).Identity;
        BytePath typed = FileSystem.Resolve(BytePath.Current).Combine(path).Normalize();
        BytePath[] names = [typed, source?.Key ?? Locator.Tree(path)];
        return KnownFile.LastWrittenOf(
            names.Distinct().SelectMany(tables.FilesAt).Where(known => present?.Includes(known.Latest.Id) != true)
        );
    }

    /// <summary>Takes from a file the entries that it has inherited, or if there are none, its own.</summary>
    private KnownFile TakeFrom(BytePath path, LocatedFile? source, LocatedFile? target)
    {
        if (source is null || Lookup.Examine(source) is not { Identity.HasEntries: true } found)
        {
            throw new Failure(path, "has no history");
        }

        if (source.Key == target?.Key || (source.Status.Links > 1 && source.Status.Id == target?.Status.Id))
        {
            throw new Failure(path, "has its history already");
        }

        NotedFile settled = Update.Settle(found);
        Identity identity = settled.Identity!;
        KnownFile whole = identity.Known!;
        int own = whole.Versions.Count - 1;
        if (own == 0 || !whole.Part(0, own - 1).HasEntries)
        {
            RecordAsBehind(settled with { Identity = new Identity(identity.DiskFile) });
            return whole;
        }

        // The file stays recorded even without entries, so that the next repair does not make the same guess.
        KnownFile inherited = Update.Identities.Separate(whole.Part(0, own - 1));
        RecordAsBehind(settled with { Identity = identity with { Known = Stored(whole.Latest) } });
        return inherited;
    }

    private void Give(KnownFile known, LocatedFile? target, BytePath path)
    {
        if (target is null)
        {
            WithoutInodes(known, Locator.Tree(path), VersionState.Current);
            return;
        }

        // A note that only the target's attributes hold goes into its history before another note replaces it.
        NotedFile found = Lookup.Examine(target);
        bool HasOwn(NotedFile each) =>
            each.State.HasNews && !known.HistoryOf(each.Field).Holds(each.State.InAttributes?.Text ?? "");
        if (Array.Exists(found.Fields, HasOwn))
        {
            found = Update.Settle(found);
        }

        Identity identity = found.Identity!;
        identity = identity.Includes(known.Latest.Id)
            ? identity with
            {
                HasLeftABackup = true,
            }
            : identity.With(Stored(known.Latest));
        RecordAsBehind(found with { Identity = identity });
    }

    /// <summary>The known file that a version belongs to, as it is stored by now.</summary>
    private KnownFile Stored(FileVersion version) =>
        tables.FilesAt(version.Name).Find(known => known.Includes(version.Id))!;

    /// <summary>Stores a file's identity, and that its attributes have yet to get what its history says.</summary>
    private void RecordAsBehind(NotedFile file)
    {
        Recording Behind(NotedFile each)
        {
            string? held = each.State.InAttributes?.Text;
            AttributeAnswer answer = held == each.History.Note?.Text ? AttributeAnswer.Took : AttributeAnswer.Missed;
            return new Recording(each, Update.Observe(each, held, answer), []);
        }

        Update.Record(Array.ConvertAll(file.Fields, Behind));
    }

    /// <param name="Target">Null for a file that is gone.</param>
    private sealed record Handover(KnownFile Known, LocatedFile? Target);
}
