using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Notes;

/// <summary>
/// The one rule for which home is right. The database commits first, so the attributes can only be late, unless
/// another program has edited them, or has carried them here from another machine. The stamp tells those apart.
/// </summary>
internal sealed class HomeRule(Identity identity, Field kind)
{
    /// <summary>Syncthing leaves out larger values by default, and carries the stamp without them.</summary>
    private const int LargestCarried = 1024;

    private readonly KnownFile known = identity.Known;
    private readonly History history = identity.Known.HistoryOf(kind);
    private readonly Held held = identity.File.Held;
    private readonly Note? value = identity.File.Held.Of(kind);
    private readonly StampPart? part = identity.File.Held.Stamp?.Of(kind);

    private bool IsSynced => identity.Folder is not null;

    /// <summary>Whether the stamp's entries are in some log, so that they will come by themselves.</summary>
    private bool IsLogOnItsWay => IsSynced && held.Stamp is { IsSent: true };

    /// <summary>Whether the stamp is that of another file, with entries that this file's history lacks.</summary>
    private bool IsForeign =>
        held.Stamp is { Uid: not 0 } stamp && stamp.Uid != known.Uid && known.HasHistory && !known.Knows(stamp.Heads);

    /// <summary>The first rule that fits decides.</summary>
    public NoteState Apply()
    {
        bool agrees = value?.Text == history.Note?.Text;
        bool isAwaited = part is not null && !known.Knows(part.Heads);
        if (held.Error is not null)
        {
            return State(agrees ? Drift.None : Drift.NoAttributes);
        }

        // 1. In a synced folder, the stamp is another file's. That may be a swap whose log lines are still to come.
        if (IsLogOnItsWay && IsForeign && identity.Evidence != Evidence.LoggedMove && !IsCopiedOver())
        {
            return agrees ? State(isAwaited ? Drift.Ahead : Drift.None) : With(Drift.Unknown, EditOfNewest());
        }

        // 2. The stamp names entries that the history lacks, and that a log will bring.
        if (isAwaited && IsLogOnItsWay && !IsForeign && (part!.Fits(value) || value is null || IsTooLongToCarry(value)))
        {
            return Carried();
        }

        if (agrees)
        {
            return value is null ? NoteState.None : State(Drift.None);
        }

        // 1 and 2, where no log will bring the entry to this file: after `cp -a other f`, or with a new database.
        if (isAwaited && part!.Fits(value) && identity.Evidence != Evidence.LoggedMove)
        {
            return With(Drift.Edited, IsLogOnItsWay ? EditOfNewest() : Stamped(history.Heads));
        }

        // 3 and 4. The value is that of an entry that we have, or a save or a sync tool has dropped it.
        if (part is null ? IsLateWithoutStamp() : IsLate(part))
        {
            return Late();
        }

        // 5. Anything else is an edit in another program, of the value that was stamped. The Python dirnotes writes
        // both homes and leaves the stamp behind, so outside synced folders, an edit also follows an entry of its.
        bool isStampCurrent = IsSynced || (!isAwaited && (kind == Field.Tags || history.Newest?.Operation is not null));
        return part is not null && isStampCurrent ? With(Drift.Edited, Edit(part.Heads, part.Utc))
            : part is not null && !isAwaited ? With(Drift.Edited, EditOfNewest())
            : EditedWithoutStamp();
    }

    private static bool IsTooLongToCarry(Note? note) =>
        note is not null && LosslessUtf8.Encode(note.Text).Length > LargestCarried;

    /// <summary>
    /// <c>cp -a other f</c> keeps the inode of <c>f</c>, and leaves the stamp on <c>other</c> too. A swap that
    /// <c>rsync --inplace</c> delivers also keeps the inodes, but takes the stamp from the other file.
    /// </summary>
    private bool IsCopiedOver() =>
        identity is { Evidence: Evidence.Inode, Original: not null } && !identity.File.HasContentOf(known.Seen);

    /// <summary>
    /// Whether this inode has had its attributes, and has no stamp only because a program has removed them all.
    /// </summary>
    private bool IsWiped() => held.Stamp is null && known.Has(Marks.Confirmed) && identity.IsRecordedInode;

    private bool IsLateWithoutStamp()
    {
        // Our own first write may have been killed before its stamp, and a sync tool may bring an unstamped old value.
        // On any other inode, only the signature shows that the value is an old copy, and no retyping of an old text.
        bool IsEarlierEntry(Note note) =>
            IsSynced || identity.IsRecordedInode
                ? history.Holds(note.Text)
                : history.Holds(note) && note.Date != history.Newest!.Date;
        return (IsSynced || !IsWiped()) && (value is null || IsEarlierEntry(value));
    }

    private bool IsLate(StampPart stamped)
    {
        // A write puts the value before the stamp. If `dirnotes set one f` is killed between the two, and then
        // `dirnotes set two f` just after its commit, the value `one` is neither the stamped one nor the newest. If
        // this machine's clock is behind, only the parents of the entry for `one` show that it is the later.
        bool IsLater(Entry entry) =>
            entry.Written.Latest >= stamped.Utc
            || Ancestry.Of(entry.Parents, history.Entries).Any(earlier => stamped.Heads.Contains(earlier.Id));
        bool isLaterEntry =
            known.Knows(stamped.Heads)
            && history
                .Entries.Except(Ancestry.Of(stamped.Heads, history.Entries))
                .Any(entry => entry.Note?.Text == value?.Text && IsLater(entry));

        // A sync tool that cannot carry a long value leaves the receiver with no value, or with its own old one.
        Note? meant = history.Entries.FirstOrDefault(entry => entry.Id == stamped.Heads[^1])?.Note;
        bool isLeftByCarrier =
            IsSynced && IsTooLongToCarry(value ?? meant) && (value is null || history.Holds(value.Text));
        return stamped.Fits(value) || isLaterEntry || isLeftByCarrier;
    }

    private NoteState Late() => State(known.Has(Marks.Fresh | Marks.Awaited) ? Drift.NewerInLog : Drift.Late);

    /// <summary>
    /// A carried note is shown at once. Tags are merged by what each entry has changed, which is not known until the
    /// entry is here, so carried tags are shown only on a file that has had none.
    /// </summary>
    private NoteState Carried()
    {
        bool isShown =
            part!.Fits(value) && !known.Knows([part.Heads[^1]]) && (kind == Field.Note || history.Newest is null);
        return State(Drift.Ahead) with
        {
            Entry = isShown ? Stamped(parents: []) : null,
            Outcome = isShown ? value : history.Note,
        };
    }

    /// <summary>Without a stamp, nothing says which entries the other program has seen.</summary>
    private NoteState EditedWithoutStamp()
    {
        // An edit is blind if its author saw none of the history. After `sed -i s/x/y/ a`, Dolphin shows no tags, so
        // the tags that it writes are added to the old ones. In a synced folder, a value that has pushed out its part
        // of the stamp comes from a machine where the field was empty.
        bool isBlind = IsSynced
            ? held.Stamp is not null || IsWiped() || kind == Field.Tags
            : kind == Field.Tags && !IsWiped();
        Entry edit = isBlind ? Edit([], null) : EditOfNewest();

        // Dolphin changes only the text, so the signature of the newest entry shows that the editor has seen that
        // entry.
        bool hasNewestSignature =
            value is { Date: not null } && value.Date == history.Newest?.Date && value.Author == history.Newest.Author;
        bool isKnownToBeNewer =
            hasNewestSignature
            || isBlind
            || IsSynced
            || identity.IsRecordedInode
            || history.Note is null
            || (edit.Author is not null && edit.Written.Latest >= history.Newest!.Written.Utc);
        return With(isKnownToBeNewer ? Drift.Edited : Drift.Unknown, edit);
    }

    /// <summary>The entry that the stamp names, as far as the attributes tell.</summary>
    private Entry Stamped(EntryId[] parents)
    {
        Moment written = LocalTime.At(part!.Utc);
        return part.Heads is [_, _, ..] && kind == Field.Tags
            ? Edit([.. parents, .. part.Heads], part.Utc)
            : new Entry(part.Heads[^1], value?.Text ?? "", value?.Author, value?.Date ?? written.Date, written, parents)
            {
                Field = kind,
            };
    }

    private Entry EditOfNewest() => Edit(history.Heads, history.Newest?.Written.Utc);

    /// <summary>
    /// The entry for an edit of the value that some entries had left. Every machine computes the same one.
    /// </summary>
    private Entry Edit(EntryId[] parents, Instant? parentsUtc)
    {
        // The Python dirnotes signs its note. Dolphin changes only the text, and leaves an earlier entry's signature.
        bool hasOwnSignature =
            value is { Author: not null }
            && (part is null || known.Knows(part.Heads))
            && !history.Entries.Any(entry => entry.Author == value.Author && entry.Date == value.Date);
        return hasOwnSignature && LocalTime.Parse(value!.Date) is { } signed
            ? new Entry(
                Entry.IdFor(value, id => known.Knows([id])),
                value.Text,
                value.Author,
                value.Date,
                signed,
                parents
            )
            : OutsideEdit.Of(parents, parentsUtc, kind, value?.Text ?? "", LocalTime.Now) with
            {
                Author = hasOwnSignature && part is null ? value!.Author : null,
            };
    }

    private NoteState State(Drift drift) =>
        new(value, history.Note, drift) { Preferred = identity.File.Disk.Preferred };

    private NoteState With(Drift drift, Entry entry) =>
        known.Entries.Any(had => had.Id == entry.Id)
            ? Late()
            : State(drift) with
            {
                Entry = entry,
                Outcome = history.With([entry]).Note,
            };
}
