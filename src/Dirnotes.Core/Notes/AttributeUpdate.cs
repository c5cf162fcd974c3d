using Dirnotes.Core.Identification;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Copies one file's newest entries to its attributes, after the commit. It writes only to the inode that was read, and
/// only over the values that were read. Whatever it leaves is late or edited by the <see cref="HomeRule"/>.
/// </summary>
internal sealed class AttributeUpdate
{
    private readonly DiskFile file;
    private readonly Held held;
    private readonly bool isJoined;
    private readonly Field[] fields;
    private readonly Note?[] wanted;
    private readonly string? stampText;
    private readonly Receipt stored;
    private Stamp? stamp;

    /// <summary>
    /// Chooses the stamp, and records in the known file what its attributes are to be. The commit follows.
    /// </summary>
    /// <param name="fields">
    /// The fields to write. The others are ahead of the logs, and keep their parts of the stamp.
    /// </param>
    public AttributeUpdate(Identity identity, Field[] fields, AttributeHome attributes)
    {
        (file, held, isJoined, this.fields) = (
            identity.File,
            identity.File.Held,
            identity.Folder is { IsJoined: true },
            fields
        );
        KnownFile known = identity.Known;
        wanted = [known.Notes.Note, known.Tags.Note];

        // In a synced folder, the stamp of a clearing tells it from a value that a sync tool has dropped.
        bool isAhead = fields.Length < Fields.Both.Length;
        bool isStamped = known.NoteOrTags is not null || (identity.Folder is not null && (known.HasHistory || isAhead));
        StampPart? PartOf(Field kind) =>
            fields.Contains(kind) ? StampPart.Of(known.HistoryOf(kind)) : held.Stamp!.Of(kind);
        stamp = isStamped
            ? new Stamp(
                known.Uid,
                IsSent: (isJoined && !known.Has(Marks.HeldBack)) || isAhead,
                PartOf(Field.Note),
                PartOf(Field.Tags)
            )
            : null;
        stampText = attributes.Spell(stamp);

        // Until the new attributes are written, a missing value must not count as a clearing.
        long token = TokenOf(file.Status, stampText);
        if (token != known.Token)
        {
            known.Token = token;
            known.Mark(Marks.OfAttributes, false);
        }

        stored = new Receipt(known.Uid, token, known.Marks & Marks.OfAttributes);
    }

    public List<Refusal> Refusals { get; } = [];

    /// <summary>Null unless the file's marks are to change.</summary>
    public Receipt? Receipt { get; private set; }

    /// <summary>As <see cref="KnownFile.Token"/>. A directory's size and time change with every file in it.</summary>
    public static long TokenOf(FileStatus file, string? stamp) =>
        Fingerprint.OfNumbers(
            Fingerprint.Of(stamp),
            (long)file.Id.Inode,
            file.Birth?.InNanoseconds ?? 0,
            file.IsDirectory ? 0 : Fingerprint.OfNumbers(file.Size, file.Modified.InNanoseconds, (long)file.Links)
        );

    /// <summary>
    /// Flushes the attributes of newly confirmed files to disk. Otherwise a power cut could keep the receipt and lose
    /// the attributes, and the note would look cleared.
    /// </summary>
    /// <param name="databaseDevice">
    /// On some filesystems, changes reach the disk in order, and there is nothing to do.
    /// </param>
    public static void Flush(List<AttributeUpdate> updates, ulong? databaseDevice)
    {
        foreach (
            IGrouping<ulong, DiskFile> files in updates
                .Where(update => update.Receipt is { Marks: Marks.Confirmed })
                .Select(update => update.file)
                .GroupBy(file => file.Status.Id.Device)
        )
        {
            BytePath directory = files.First().Mount.Volume.MountPoint;
            bool isWhole = FileSystem.PaysToSyncWhole(directory, files.Count());
            foreach (
                DiskFile file in files.Key == databaseDevice && IPlatform.Current.HasOneJournal(directory) ? []
                : isWhole ? files.Take(1)
                : files
            )
            {
                using OpenFile? open = OpenFile.TryOpen(
                    file.Key,
                    OpenMode.NoFollow | OpenMode.NoWait | OpenMode.KeepAccessTime,
                    out _
                );
                _ = open is null ? null : Failure.Of(isWhole ? open.SyncVolume : open.Sync);
            }
        }
    }

    /// <summary>Any thread may call it.</summary>
    public AttributeUpdate Write(Notebook notebook)
    {
        AttributeHome attributes = notebook.Attributes;
        Marks marks = Marks.Confirmed;
        if (held.Error is { } error)
        {
            marks = Refuse(Field.Note, error) | Refuse(Field.Tags, error);
        }
        else if (held.StampText != stampText || held.Obsolete.Count > 0 || Differs(Field.Note) || Differs(Field.Tags))
        {
            using PinnedFile? reopened = held.Pin is null
                ? PinnedFile.Exactly(held.File, mayOpen: !notebook.Database.Is(held.File))
                : null;
            marks = (held.Pin ?? reopened) is { } pinned ? Write(attributes, pinned.Attributes) : Marks.None;
        }

        Receipt = marks == stored.Marks ? null : stored with { Marks = marks };
        return this;
    }

    private bool Differs(Field kind) => fields.Contains(kind) && held.Of(kind)?.Text != wanted[(int)kind]?.Text;

    /// <summary>
    /// The values come first and the stamp last, so that a stamp never names an entry whose value is still to come.
    /// </summary>
    private Marks Write(AttributeHome attributes, XattrFile inode)
    {
        (Marks refused, bool isWhole) = (Marks.None, true);
        foreach (Field kind in fields)
        {
            bool isCurrent =
                !Differs(kind)
                && (held.Of(kind) is null || held.Stamp?.Of(kind)?.Heads[^1] == stamp?.Of(kind)?.Heads[^1]);
            if (isCurrent || attributes.Write(inode, kind, held.Of(kind), wanted[(int)kind], out XattrResult? refusal))
            {
                continue;
            }

            // A value that does not fit takes its part of the stamp with it, or the gap would look like a clearing.
            isWhole = false;
            refused |= refusal is null ? Marks.None : Refuse(kind, refusal.Value);
            StampPart? part = refusal is null ? held.Stamp?.Of(kind) : null;
            stamp =
                (stamp ?? held.Stamp) is not { } other ? null
                : kind == Field.Note ? other with { OfNote = part }
                : other with { OfTags = part };
        }

        isWhole &= attributes.WriteStamp(
            inode,
            held,
            isWhole ? stampText : attributes.Spell(stamp?.Heads is [_, ..] ? stamp : null)
        );

        // The old text would mislead other programs.
        Refusals.ForEach(refusal => attributes.Write(inode, refusal.Field, held.Of(refusal.Field), null, out _));
        return isWhole ? Marks.Confirmed : refused;
    }

    /// <summary>Returns the mark for a refusal that would only come again.</summary>
    private Marks Refuse(Field kind, XattrResult result)
    {
        FileKind fileKind = file.Status.Kind;
        if (Differs(kind))
        {
            string cause =
                !AttributeHome.CanHold(fileKind)
                    ? $"a {(fileKind == FileKind.Symlink ? "symlink" : "special file")} cannot hold attributes"
                : result.Error == XattrError.Unsupported ? "this filesystem has no attributes"
                : result.Error == XattrError.TooLarge
                    ? "it is too large for this filesystem's attributes, or the disk is full"
                : result.Message;
            Refusals.Add(
                new Refusal(file, kind, cause, IsClearing: wanted[(int)kind] is null, IsInJoinedFolder: isJoined)
            );
        }

        return held.Error is not null || !FileSystem.IsWritable(held.File.Path) ? Marks.None
            : kind == Field.Note ? Marks.NoteRefused
            : Marks.TagsRefused;
    }
}
