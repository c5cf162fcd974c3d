using Dirnotes.Core.Files;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>How one file on disk stands to one record. <see cref="Identifier"/> puts the answers together.</summary>
internal sealed class Recognition(Transaction tables, Surroundings around, Database database, AttributeHome attributes)
{
    /// <summary>Whether it is the recorded file itself: not a clone of it, nor what a save left behind.</summary>
    public bool IsSame(KnownFile record, Sighting file) =>
        HasItsInode(record, file)
        && (IsInPlace(record, file) || !(IsClone(record, file) || IsLeftBehind(record, file)));

    /// <summary>Whether it is the recorded inode, or a snapshot's or cloned drive's repeat of it.</summary>
    public bool HasItsInode(KnownFile record, Sighting file)
    {
        if (record.Volume is not { } volume || record.Inode != file.Inode || record.Kind != file.Status.Kind)
        {
            return false;
        }

        bool isOnVolume = volume.IsSameFilesystem(file.Mount.Volume);
        if (file.Birth != 0 && record.Birth != 0)
        {
            return record.Birth == file.Birth && (isOnVolume || !volume.IsIdentified);
        }

        // Without both birth times, the number may have gone to another file since, such as the next save.
        bool hasItsPlace = HasItsPlace(record, file);
        if (!isOnVolume || (hasItsPlace && record.ContinuedBy is not null))
        {
            return false;
        }

        if (file.Mount.HasInodes)
        {
            // A kernel may begin to report birth times. A file that is older than its note has had its number all along.
            bool hasHadItsNumber = file.Birth != 0 && file.Birth <= record.Since;
            return hasHadItsNumber || record.IsUnchanged(file.Status) || HoldsWhatItHeld(record, file);
        }

        if (file.Inode == 0)
        {
            return hasItsPlace && !record.HasLeft;
        }

        return (hasItsPlace && file.Status.Size > ContentSample.Whole) || HasItsContent(record, file);
    }

    /// <summary>Whether it has the record's name in the record's directory, wherever that has gone or leads.</summary>
    public bool HasItsPlace(KnownFile record, Sighting file) =>
        IsInPlace(record, file)
        || (
            file.Key.Name.SequenceEqual(record.Name.Name)
            && (IsItsFolder(record, file.Folder) || LeadsTo(around.PlaceOf(record), file))
        )
        || around.PlaceOf(record) == file.Key;

    /// <summary>Why a file in the record's place cannot be a save of it, or null when it can.</summary>
    public static string? WhyNoSave(KnownFile record, Sighting file)
    {
        static bool IsOlder(long birth, long than) => birth != 0 && birth < than;

        if (file.Status.IsDirectory != (record.Kind == FileKind.Directory))
        {
            return $"a {(file.Status.IsDirectory ? "directory" : "file")} has taken its place";
        }

        if (IsOlder(file.Birth, record.EarliestSave) && !SaveSigns.HasKeptBirth(record, file.Status))
        {
            return "an older file has taken its place";
        }

        bool isOtherFolder = record.Folder != 0 && file.Folder.Id != 0 && file.Folder.Id != record.Folder;
        return isOtherFolder && IsOlder(file.Folder.Status.Birth, record.Since)
            ? "an older directory has taken the place of its own"
            : null;
    }

    /// <summary>Whether its attributes hold an entry of this history, with its author and date.</summary>
    public bool Carries(History history, Sighting file) =>
        attributes.Read(file.File, signed: true).Note is { } note && history.Holds(note);

    /// <summary>Whether it is what a copy that keeps times makes of the recorded file.</summary>
    public bool IsReplica(KnownFile record, Sighting file) =>
        record.Resembles(file.Status) && HasItsContent(record, file);

    public bool HasContentOf(FormerPlace place, Sighting file) =>
        database.HasContent(file.File, place.Size, place.Sample);

    /// <summary>The recorded file, if it is near its old place under another path.</summary>
    public Sighting? Elsewhere(KnownFile record)
    {
        BytePath? place = around.PlaceOf(record);
        FileId? there = around.SightAt(place)?.Status.Id;
        Sighting? saved = null;
        foreach (Sighting file in around.Near(record, place).Where(file => file.Status.Id != there))
        {
            if (IsMoved(record, file))
            {
                return file;
            }

            saved ??= IsSavedInMovedFolder(record, file) ? file : null;
        }

        return saved;
    }

    /// <summary>Whether the recorded inode is near its old place as a backup or a spare link.</summary>
    public bool HasLeftABackup(KnownFile record) =>
        around
            .Near(record, around.PlaceOf(record))
            .Any(file => HasItsInode(record, file) && IsLeftBehind(record, file));

    /// <summary>The recorded path, if that is still this very file: through a hard link, or a bind mount.</summary>
    public Sighting? OtherLink(KnownFile record, Sighting file) =>
        (file.Status is { Links: > 1, IsDirectory: false } || record.Volume != file.Mount.Volume)
        && around.SightAt(around.PlaceOf(record)) is { } there
        && there.Status.Id == file.Status.Id
            ? there
            : null;

    private static bool IsInPlace(KnownFile record, Sighting file) =>
        record.Name == file.Key && record.Volume == file.Mount.Volume;

    private bool LeadsTo(BytePath? place, Sighting file) =>
        place is not null
        && place.Name.SequenceEqual(file.Key.Name)
        && around.Folders.At(place.Parent)?.Path == file.Folder.Path;

    private bool IsMoved(KnownFile record, Sighting file)
    {
        if (record.IsNameOnly)
        {
            return IsTheNotedOne(record, file) && !IsLeftBehind(record, file);
        }

        // Some desktops put a file from another drive into the home's trash, which makes it a copy.
        return IsSame(record, file)
            || (
                !record.Volume!.IsSameFilesystem(file.Mount.Volume) && Trash.Holds(file.Key) && IsReplica(record, file)
            );
    }

    private bool IsSavedInMovedFolder(KnownFile record, Sighting file) =>
        record is { IsNameOnly: false, HasItsName: true }
        && IsItsFolder(record, file.Folder)
        && HasItsPlace(record, file)
        && WhyNoSave(record, file) is null;

    /// <summary>For the Python tools' rows: it looks the same, has the note, and is no copy made since.</summary>
    private bool IsTheNotedOne(KnownFile record, Sighting file) =>
        History.Of(record.Entries).Newest is { Note: { } note } newest
        && record.Resembles(file.Status)
        && file.Birth / 1000 < newest.Written.Utc + Moment.PerSecond
        && attributes.Read(file.File).Note?.Text == note.Text;

    private bool IsItsFolder(KnownFile record, Folder folder) =>
        folder.Id != 0
        && folder.Id == record.Folder
        && record.Volume!.IsSameSubvolume(folder.Volume)
        && OriginalBeside(record, folder.Mount) is null;

    /// <summary>The mount of the record's own volume, when that is here and is not this one.</summary>
    private Mount? OriginalBeside(KnownFile record, Mount mount)
    {
        Folder? original = around.PlaceOf(record) is { } place
            ? around.Folders.Nearest(record.Kind == FileKind.Directory ? place : place.Parent)
            : null;
        return
            original is not null
            && original.Mount.Device != mount.Device
            && record.Volume!.IsSameSubvolume(original.Volume)
            ? original.Mount
            : null;
    }

    /// <summary>A snapshot or a cloned drive repeats an inode, and on FAT any copy does. While the original is here, it is a copy.</summary>
    private bool IsClone(KnownFile record, Sighting file)
    {
        if (OriginalBeside(record, file.Mount) is not null)
        {
            return true;
        }

        return around.SightAt(around.PlaceOf(record)) is { } there
            && there.Key != file.Key
            && (there.Mount.Device != file.Mount.Device || !file.Mount.HasInodes)
            && HasItsInode(record, there);
    }

    /// <summary>Whether a file is the recorded inode, living on as a backup or as a hard link after a save has taken its name.</summary>
    private bool IsLeftBehind(KnownFile record, Sighting file)
    {
        // Syncthing delivers a rename as a new file, and moves the old inode into .stversions.
        if (LeftOut.IsInVersions(file.Key) && !LeftOut.IsInVersions(record.Name))
        {
            return true;
        }

        BytePath? place = IsItsFolder(record, file.Folder)
            ? file.Folder.Path.Join(record.Name.Name)
            : around.PlaceOf(record);
        if (record.HasLeft || around.SightAt(place) is not { } there || there.Inode == file.Inode)
        {
            return false;
        }

        bool looksSaved =
            BackupName.IsOf(file.Key, record.Name)
            || SaveSigns.IsSpareLink(record, file)
            || SaveSigns.WereExchanged(old: file, current: there);
        return looksSaved && WhyNoSave(record, there) is null && !HasComeFromAnotherName(there, record.Name);
    }

    /// <summary>Whether a file is on record under another name than this, and so was moved here rather than saved.</summary>
    public bool HasComeFromAnotherName(Sighting file, BytePath name) =>
        tables
            .Catalog.NamesOf(file.Inode)
            .Where(other => other != name)
            .SelectMany(tables.RecordsAt)
            .Any(record => HasItsInode(record, file) && !IsClone(record, file));

    private bool HoldsWhatItHeld(KnownFile record, Sighting file) =>
        record.OfNote.Held is long held and not 0
        && held == attributes.FingerprintOf(attributes.Read(file.File).Note?.Text);

    private bool HasItsContent(KnownFile record, Sighting file) =>
        record.Sample is not null && record.Sample == database.SampleOf(file.File);
}
