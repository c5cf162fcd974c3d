using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Transfers;
using Dirnotes.Core.Values;
using Microsoft.Data.Sqlite;

namespace Dirnotes.Core.Tests.Model;

/// <summary>What each act does on disk, and to the model.</summary>
internal sealed partial class World
{
    private static void WaitForNextTick()
    {
        Instant now = LocalTime.Now.Utc;
        while (LocalTime.FileClock <= now)
        {
            Thread.Sleep(1);
        }
    }

    private void Apply(Step step, Thing thing, Thing other)
    {
        // One text and one content in four are shared with other files.
        string text = step.Second % 4 == 0 ? "a common text" : $"text {++serial}";
        string content = step.Second % 4 == 1 ? "common" : NewContent();
        Spot nearby = FreeSpot(
            step.Second,
            thing.Spot.Directory == OtherVolume ? OtherVolume : step.Second % OtherVolume
        );
        bool sharesVolume =
            thing != other && (thing.Spot.Directory == OtherVolume) == (other.Spot.Directory == OtherVolume);
        switch (step.Act)
        {
            case Act.Set:
                Write([thing], _ => text);
                break;
            case Act.SetMany:
                Write([.. new[] { thing, other }.Distinct()], _ => text);
                break;
            case Act.SetLarge:
                Write([thing], _ => text.PadRight(TooLargeForAttributes));
                break;
            case Act.Append:
                Write([thing], shown => Note.Append(shown, text));
                break;
            case Act.Clear:
                Write([thing], _ => "");
                break;
            case Act.Zap:
                Zap(thing);
                break;
            case Act.SetAttribute when !thing.IsSymlink:
                SetAttribute(thing, $"foreign {++serial}");
                break;
            case Act.PythonRow when !thing.IsSymlink && written.Count > 0:
                PythonRow(thing, $"python {++serial}");
                break;
            case Act.Create:
                Create(FreeSpot(step.First), isSymlink: false, content);
                break;
            case Act.Rename:
                Rename(thing, nearby);
                break;
            case Act.RenameOver when sharesVolume:
                Spot taken = other.Spot;
                Rename(thing, taken);
                Unlinked(other, taken);
                break;
            case Act.Swap when sharesVolume:
                (Spot here, Spot there) = (thing.Spot, other.Spot);
                Rename(thing, nearby);
                Rename(other, here);

                // Within one tick of the kernel's clock, these renames are those of `rsync --backup-dir`.
                WaitForNextTick();
                Rename(thing, there);
                if (here.Name == there.Name)
                {
                    MayLookLikeSave(thing, other);
                }
                break;
            case Act.RenameDirectory:
                int index = 1 + (step.First % 2);
                Directory.Move(directories[index], directories[index] = $"{directories[0]}/d{++serial}");
                break;
            case Act.Link when !thing.IsSymlink:
                Assert.True(FileSystem.TryLink(Bytes(PathOf(thing)), Bytes(PathOf(nearby))));
                thing.Spots.Add(nearby);
                if (!thing.IsRecorded)
                {
                    thing.LoseTrack();
                }

                break;
            case Act.Edit when !thing.IsSymlink:
                File.WriteAllText(PathOf(thing), thing.Content = content);
                thing.Contents.Add(content);
                break;
            case Act.Save when !thing.IsSymlink:
                Save(thing, content, backup: null);
                break;
            case Act.SaveWithBackup when !thing.IsSymlink:
                Save(thing, content, backup: $"{PathOf(thing)}~");
                break;
            case Act.SaveWithBackupDirectory when !thing.IsSymlink:
                Save(thing, content, BackupPath(thing, $"backup{++serial}"));
                thing.HasUnnamedBackup = true;
                break;
            case Act.SaveWithOldVersion when !thing.IsSymlink:
                Save(thing, content, BackupPath(thing, $".stversions/{++serial}"));
                break;
            case Act.LeaveBranch when thing is { IsSymlink: false, Spots.Count: 1 }:
                LeaveBranch(thing);
                break;
            case Act.ReturnToBranch:
                ReturnToBranch();
                break;
            case Act.AddWorkTree when !thing.IsSymlink:
                AddWorkTree(thing, step.Second % directories.Length);
                break;
            case Act.Copy or Act.CopyWithAttributes when !thing.IsSymlink:
                Copy(thing, FreeSpot(step.Second), step.Act == Act.CopyWithAttributes);
                break;
            case Act.MoveAcross when !thing.IsSymlink:
                Copy(
                    thing,
                    FreeSpot(step.Second, thing.Spot.Directory == OtherVolume ? 0 : OtherVolume),
                    withAttributes: true
                );
                Delete(thing);
                break;
            case Act.CopyByUs or Act.MoveByUs:
                Transfer(
                    thing,
                    thing != other && step.Second % 3 == 0 && !other.IsSymlink && !thing.IsSymlink ? other : null,
                    FreeSpot(step.Second),
                    step.Act
                );
                break;
            case Act.Delete:
                Delete(thing);
                break;
            case Act.Snapshot:
                Shell.Run($"btrfs -q subvolume snapshot -r . snapshot{++serial}", roots[0]).Quiet();
                break;
            case Act.Repair:
                RepairAndCheck();
                break;
        }
    }

    /// <summary>
    /// Of a size of its own: a whole script runs within a second or two, so times tell no files apart.
    /// </summary>
    private string NewContent() => $"content {++serial}".PadRight(20 + serial, '.');

    private Thing Create(Spot spot, bool isSymlink, string content)
    {
        if (isSymlink)
        {
            File.CreateSymbolicLink(PathOf(spot), content);
        }
        else
        {
            File.WriteAllText(PathOf(spot), content);
        }

        things.Add(new Thing(spot, content) { IsSymlink = isSymlink });
        return things[^1];
    }

    private void Write(List<Thing> targets, Func<Note?, string> change)
    {
        LetGhostsPass();
        List<string> texts = targets.ConvertAll(thing => change(Read(thing.Spot).State.Shown(Home.Attributes)));
        new NoteWriter(notebook).Write(targets.Select(thing => Locator.One(Bytes(PathOf(thing)))), file => new Revision(
            change(file.State.Shown(Home.Attributes))
        ));
        foreach ((Thing thing, string text) in targets.Zip(texts))
        {
            Recorded(thing, text == "" ? null : text);
            if (tagsToo && text != "")
            {
                new Tagging(notebook).Change([Locator.One(Bytes(PathOf(thing)))], _ => [TagFor(text)]);
                tagged.Add(text);
            }
        }
    }

    private void Zap(Thing thing)
    {
        LetGhostsPass();
        new Pruning(notebook, new DiskView(notebook.Variables)).DropOldEntries([Locator.One(Bytes(PathOf(thing)))]);
        written.ExceptWith(thing.Related);
        thing.Own.Clear();
    }

    private void SetAttribute(Thing thing, string text)
    {
        Bytes(PathOf(thing)).Attributes().SetText(Settings.DefaultAttribute, text);
        thing.Related.Add(text);
        thing.Note = text;

        // On a new inode, it may as well be another file's own note.
        if (!thing.IsRecorded)
        {
            thing.LoseTrack();
        }
    }

    /// <summary>Such a row knows a path and nothing of the inode, so it is a ghost from the start.</summary>
    private void PythonRow(Thing thing, string text)
    {
        string now = LocalTime.Now.Date;
        SetAttribute(thing, text);
        Bytes(PathOf(thing)).Attributes().SetText($"{Settings.DefaultAttribute}.author", "py");
        Bytes(PathOf(thing)).Attributes().SetText($"{Settings.DefaultAttribute}.date", now);
        FileStatus status = FileSystem.Status(Bytes(PathOf(thing)));
        using SqliteConnection connection = new($"Data Source={notebook.Settings.Database};Pooling=False");
        connection.Open();
        string row =
            $"'{PathOf(thing)}', '{LocalTime.Format(status.Modified)}', {status.Size}, '{text}', '{now}', 'py'";
        using SqliteCommand insert = new($"INSERT INTO dirnotes VALUES ({row})", connection);
        insert.ExecuteNonQuery();
        written.Add(text);
        things.ForEach(each => each.Id = null);
        ghosts.Add(
            new Ghost(new Thing(thing.Spot, thing.Content) { Related = [text], RecordedAt = { thing.Spot } })
            {
                Owner = thing,
            }
        );
    }

    private void Rename(Thing thing, Spot to)
    {
        FileSystem.Rename(Bytes(PathOf(thing)), Bytes(PathOf(to)), replace: true);
        thing.Spots[0] = to;
        if (!thing.IsRecorded)
        {
            thing.LoseTrack();
        }
    }

    private void Delete(Thing thing)
    {
        File.Delete(PathOf(thing));
        Unlinked(thing, thing.Spot);
    }

    private void Unlinked(Thing thing, Spot spot)
    {
        thing.Spots.Remove(spot);
        if (thing.Spots.Count == 0)
        {
            things.Remove(thing);
            ghosts.AddRange([new Ghost(thing), .. thing.Versions]);
        }
        else
        {
            // A new file at a spare link's name looks like a save, which then takes the history.
            ghosts.Add(new Ghost(thing));
            thing.IsRecorded = false;
            thing.LoseTrack();
        }
    }

    /// <summary>
    /// All the files of a script are only moments old. Once such a file has changed again, nothing tells its swap with
    /// a namesake from a save with a backup directory.
    /// </summary>
    private static void MayLookLikeSave(Thing left, Thing right)
    {
        left.Related.UnionWith(right.Related);
        right.Related.UnionWith(left.Related);
        left.LoseTrack();
        right.LoseTrack();
    }

    /// <summary>
    /// Where <c>rsync --backup-dir</c> or Syncthing puts the old inode: under its own name, in another directory.
    /// </summary>
    private string BackupPath(Thing thing, string directory)
    {
        string top = directories[thing.Spot.Directory == OtherVolume ? OtherVolume : 0];
        return $"{Directory.CreateDirectory($"{top}/{directory}").FullName}/{thing.Spot.Name}";
    }

    private void Save(Thing thing, string content, string? backup)
    {
        string path = PathOf(thing);
        bool hasLinks = FileSystem.Status(Bytes(path)).Links > 1;
        File.WriteAllText($"{path}.new", content);
        if (backup is not null)
        {
            WaitForNextTick();
            File.Move(path, backup, overwrite: true);
        }

        File.Move($"{path}.new", path, overwrite: true);
        thing.Versions.Add(new Ghost(thing));
        thing.Versions[^1].Spots.UnionWith(backup is not null ? [thing.Spot] : []);

        // What only the old attribute held is gone, and a file that was both moved and saved leaves no trace.
        if (
            hasLinks
            || thing.HasUnnamedBackup
            || !thing.RecordedAt.SetEquals(thing.Spots)
            || (thing.Note is { } note && !thing.Own.Contains(note))
        )
        {
            thing.LoseTrack();
        }

        foreach (Spot spare in thing.Spots[1..].Take(1))
        {
            things.Add(new Thing(spare, thing.Content) { Related = thing.Related });
            things[^1].Spots.AddRange(thing.Spots[2..]);
            things[^1].RecordedAt.UnionWith(thing.RecordedAt);
            things[^1].Contents.UnionWith(thing.Contents);
            things[^1].BackupOf.UnionWith(backup is not null ? [thing.Spot] : []);
            thing.Spots.RemoveRange(1, thing.Spots.Count - 1);
        }

        (thing.Content, thing.IsRecorded) = (content, false);
        thing.Contents.Add(content);
    }

    private void Copy(Thing thing, Spot to, bool withAttributes)
    {
        Create(to, isSymlink: false, thing.Content).Related.UnionWith(thing.Related);
        if (withAttributes)
        {
            AttributeCopy.All(Bytes(PathOf(thing)), Bytes(PathOf(to)));
            FileSystem.TrySetTimes(Bytes(PathOf(to)), FileSystem.Status(Bytes(PathOf(thing))));
        }
    }

    private void Transfer(Thing thing, Thing? overwritten, Spot free, Act act)
    {
        LetGhostsPass();
        Spot to = overwritten?.Spot ?? free;
        NotedFile source = Read(thing.Spot);
        Transfer transfer = new(notebook, act == Act.CopyByUs ? TransferKind.Copy : TransferKind.Move);
        transfer.Run(transfer.Plan([Bytes(PathOf(thing))], Bytes(PathOf(to))), null, default);

        bool isRenamed = act == Act.MoveByUs && (to.Directory == OtherVolume) == (thing.Spot.Directory == OtherVolume);
        Thing arrived = isRenamed
            ? thing
            : new Thing(to, thing.Content) { IsSymlink = thing.IsSymlink, Related = [.. thing.Related] };
        if (isRenamed)
        {
            thing.Spots[0] = to;
        }
        else
        {
            things.Add(arrived);
            arrived.Own.UnionWith(thing.Own);
            if (act == Act.MoveByUs)
            {
                Unlinked(thing, thing.Spot);
            }
        }

        if (overwritten is not null)
        {
            arrived.Id = null;
            arrived.Related.UnionWith(overwritten.Related);
            Unlinked(overwritten, to);
        }

        arrived.RecordedAt.Add(to);
        if (source.History.Newest is not null)
        {
            Recorded(arrived, source.State.Shown(Home.Attributes)?.Text);
        }
    }
}
