namespace Dirnotes.Core.Tests.Model;

/// <summary>What each act does on disk, and to the model.</summary>
internal sealed partial class World
{
    private static bool AreOnOneVolume(Thing left, Thing right) =>
        (left.Spot.Directory == OtherVolume) == (right.Spot.Directory == OtherVolume);

    private void Apply(Step step, Thing thing, Thing other)
    {
        // One text and one content in four are shared with other files.
        string text = step.Second % 4 == 0 ? "a common text" : $"text {++serial}";
        string content = step.Second % 4 == 1 ? "common" : NewContent();
        Spot nearby = FreeSpot(
            step.Second,
            thing.Spot.Directory == OtherVolume ? OtherVolume : step.Second % OtherVolume
        );
        bool sharesVolume = thing != other && AreOnOneVolume(thing, other);
        switch (step.Act)
        {
            case Act.Set:
                Set([thing], text);
                break;
            case Act.SetMany:
                Set([.. new[] { thing, other }.Distinct()], text);
                break;
            case Act.SetLarge:
                Set([thing], text.PadRight(TooLargeForAttributes));
                break;
            case Act.Append:
                Append(thing, text);
                break;
            case Act.Clear:
                Set([thing], "");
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
                Rotate([thing, other], nearby);
                break;
            case Act.Rotate when sharesVolume:
                Rotate(
                    [thing, other, .. things.Except([thing, other]).Where(each => AreOnOneVolume(thing, each)).Take(1)],
                    nearby
                );
                break;
            case Act.Chain when sharesVolume:
                Chain(thing, other, nearby);
                break;
            case Act.ReuseName:
                ReuseName(thing, nearby, content);
                break;
            case Act.SwapByCopying when sharesVolume && !thing.IsSymlink && !other.IsSymlink:
                SwapByCopying(thing, other);
                break;
            case >= Act.InterruptedSet when !thing.IsSymlink:
                Interrupt(thing, step.Act, stage: step.Second % (Disk.OfNote.Length + 1));
                break;
            case Act.RenameDirectory:
                int index = 1 + (step.First % 2);
                Tell($"mv {directories[index]} d{++serial}");
                Directory.Move(directories[index], directories[index] = $"{directories[0]}/d{serial}");
                break;
            case Act.Link when !thing.IsSymlink:
                Tell($"ln {PathOf(thing)} {PathOf(nearby)}");
                Disk.Link(PathOf(thing), PathOf(nearby));
                thing.Spots.Add(nearby);
                if (!thing.IsRecorded)
                {
                    thing.LoseTrack();
                }

                break;
            case Act.Edit when !thing.IsSymlink:
                Tell($"echo '{content.TrimEnd('.')}' > {PathOf(thing)}");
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
                Tell($"btrfs subvolume snapshot -r .. ../snapshot{++serial}");
                Shell.Run($"btrfs -q subvolume snapshot -r . snapshot{serial}", roots[0]).Quiet();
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
        Tell(isSymlink ? $"ln -s nowhere {PathOf(spot)}" : $"echo '{content.TrimEnd('.')}' > {PathOf(spot)}");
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

    private void Set(List<Thing> targets, string text)
    {
        LetGhostsPass();
        string[] paths = [.. targets.Select(PathOf)];
        Tell($"dirnotes {(text == "" ? "clear" : $"set '{Script.Short(text)}'")} {string.Join(' ', paths)}");
        dirnotes.Set(paths, text);
        targets.ForEach(thing => Written(thing, text));
    }

    private void Append(Thing thing, string text)
    {
        LetGhostsPass();
        string whole = dirnotes.Get(PathOf(thing)).Note is { } shown ? $"{shown}; {text}" : text;
        Tell($"dirnotes append '{text}' {PathOf(thing)}");
        dirnotes.Append(PathOf(thing), text);
        Written(thing, whole);
    }

    private void Written(Thing thing, string text)
    {
        Recorded(thing, text == "" ? null : text);
        if (tagsToo && text != "")
        {
            Tag(thing, text);
        }
    }

    private void Tag(Thing thing, string note)
    {
        Tell($"dirnotes tag '{TagFor(note)}' {PathOf(thing)}");
        dirnotes.Tag(PathOf(thing), TagFor(note));
        tagged.Add(note);
    }

    /// <summary>
    /// A write commits to the database, and then sets the attributes. This lets a write finish, and puts back those
    /// attributes that a kill would have left untouched.
    /// </summary>
    /// <param name="stage">How many of the public attributes were written.</param>
    private void Interrupt(Thing thing, Act act, int stage)
    {
        (string path, string text) = (PathOf(thing), $"interrupted {++serial}");
        (Dictionary<string, byte[]> earlier, Shown before) = (Disk.Attributes(path), dirnotes.Get(path));
        bool isTag = act == Act.InterruptedTag;

        // A value that is put back to nothing, on a file without a stamp, looks just like `xattr -c` after a whole
        // write. Only a real kill can test that case.
        bool hasStamp = Disk.HasStamp(path);
        stage = hasStamp || earlier.ContainsKey(isTag ? Disk.Tags : Disk.Note) ? stage : Math.Max(stage, 1);
        bool isInStep = before == Disk.InAttributes(path);
        if (!(isInStep || (thing.IsBehind && hasStamp)) || (isTag && !thing.IsTracked))
        {
            return;
        }

        LetGhostsPass();
        if (isTag)
        {
            thing.Related.Add(text);
            Tag(thing, text);
        }
        else
        {
            text = act == Act.InterruptedClear ? "" : text;
            Tell($"dirnotes {(text == "" ? "clear" : $"set '{text}'")} {path}");
            dirnotes.Set([path], text);
            Recorded(thing, text == "" ? null : text);
        }

        string[] done = [.. (isTag ? [Disk.Tags] : Disk.OfNote).Take(stage)];
        Tell($"#   killed {(done is [.., string last] ? $"just after {last}" : "before the attributes")}");
        Disk.PutBack(path, earlier, done);
        dirnotes.LoseReceipts();
        thing.IsBehind = true;
        Holds(!isTag || Shown.Names(dirnotes.Get(path).Tags).Contains(TagFor(text)), "lacks that tag", thing.Spot);
        if (act == Act.InterruptedSetAndUndo)
        {
            Tell("dirnotes undo");
            dirnotes.Undo();
            Holds(dirnotes.Get(path) == before, $"is not back at {before}", thing.Spot);
            thing.Note = before.Note;
        }
    }

    private void Zap(Thing thing)
    {
        LetGhostsPass();
        Tell($"dirnotes-cli -z {PathOf(thing)}");
        dirnotes.Prune(PathOf(thing));
        written.ExceptWith(thing.Related);
        thing.Own.Clear();
    }

    private void SetAttribute(Thing thing, string text)
    {
        Tell($"setfattr -n {Disk.Note} -v '{text}' {PathOf(thing)}");
        Disk.At(PathOf(thing)).SetText(Disk.Note, text);
        thing.Related.Add(text);
        thing.Note = text;

        // On a new inode, it may as well be another file's own note. After an interrupted write, it loses to that
        // write, which its editor had not seen.
        if (!thing.IsRecorded || thing.IsBehind)
        {
            thing.LoseTrack();
        }
    }

    /// <summary>Such a row knows a path and nothing of the inode, so it is a ghost from the start.</summary>
    private void PythonRow(Thing thing, string text)
    {
        static string Date(DateTime time) => $"{time:yyyy-MM-dd HH:mm:ss}";
        (FileInfo file, string now) = (new FileInfo(PathOf(thing)), Date(DateTime.Now));
        SetAttribute(thing, text);
        Tell("#   by the Python dirnotes, which also sets the author and the date, and adds a row");
        Disk.At(file.FullName).SetText($"{Disk.Note}.author", "py");
        Disk.At(file.FullName).SetText($"{Disk.Note}.date", now);
        dirnotes.Sql(
            $"INSERT INTO dirnotes "
                + $"VALUES ('{file}', '{Date(file.LastWriteTime)}', {file.Length}, '{text}', '{now}', 'py')"
        );
        written.Add(text);
        ghosts.Add(
            new Ghost(new Thing(thing.Spot, thing.Content) { Related = [text], RecordedAt = { thing.Spot } })
            {
                Owner = thing,
            }
        );
    }

    private void Rename(Thing thing, Spot to)
    {
        Tell($"mv {PathOf(thing)} {PathOf(to)}");
        Disk.Rename(PathOf(thing), PathOf(to));

        // docs/limits.md has `mv a d/; mv newer a`, which leaves the traces of `rsync --backup-dir`.
        if (putAside.Remove(to, out Thing? earlier))
        {
            MayLookLikeSave(earlier, thing);
        }

        if (to.Name == thing.Spot.Name)
        {
            putAside[thing.Spot] = thing;
        }

        thing.Spots[0] = to;
        if (!thing.IsRecorded)
        {
            thing.LoseTrack();
        }
    }

    /// <summary>The first file moves away, and the second takes its name.</summary>
    private void Chain(Thing first, Thing second, Spot free)
    {
        Spot vacated = first.Spot;
        Rename(first, free);
        Disk.WaitForNextTick();
        Rename(second, vacated);
    }

    /// <summary>Each file takes the name of the one before it. With two files, that is a swap.</summary>
    private void Rotate(Thing[] ring, Spot free)
    {
        Spot[] spots = Array.ConvertAll(ring, thing => thing.Spot);
        Rename(ring[0], free);
        for (int i = 1; i <= ring.Length; i++)
        {
            Rename(ring[i % ring.Length], spots[i - 1]);

            // Within one tick of the kernel's clock, these renames are those of `rsync --backup-dir`.
            Disk.WaitForNextTick();
            if (spots[i - 1].Name == spots[i % ring.Length].Name)
            {
                MayLookLikeSave(ring[i % ring.Length], ring[(i + 1) % ring.Length]);
            }
        }
    }

    private void ReuseName(Thing thing, Spot free, string content)
    {
        Spot vacated = thing.Spot;
        Rename(thing, free);
        Disk.WaitForNextTick();
        Create(vacated, isSymlink: false, content);
    }

    /// <summary>
    /// A swap as <c>rsync -X</c> delivers it: each name gets a new inode, with the other's attributes.
    /// </summary>
    private void SwapByCopying(Thing left, Thing right)
    {
        foreach (Thing thing in new[] { left, right }.Where(thing => thing.Note is null))
        {
            Set([thing], $"text {++serial}");
        }

        // The repair gives earlier copies histories of their own. A backup would still compete for the file's.
        RepairAndCheck();
        bool IsPlain(Thing thing) =>
            thing is { IsTracked: true, HasBackup: false, BackupOf.Count: 0, Spots.Count: 1, Note: { } note }
            && Disk.InAttributes(PathOf(thing)).Note == note;
        if (!IsPlain(left) || !IsPlain(right))
        {
            return;
        }

        (string here, string there) = (PathOf(left), PathOf(right));
        Tell($"cp -a {here} t; cp -a {there} u; mv u {here}; mv t {there}");
        Disk.CopyWithAttributes(here, $"{there}.new");
        Disk.CopyWithAttributes(there, $"{here}.new");
        Disk.Rename($"{here}.new", here);
        Disk.Rename($"{there}.new", there);
        (left.Spots[0], right.Spots[0]) = (right.Spot, left.Spot);
        RepairAndCheck();
    }

    private void Delete(Thing thing)
    {
        Tell($"rm {PathOf(thing)}");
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
        bool hasLinks = Shell.Run($"stat -c %h {path}", "/").Quiet() != "1\n";
        Tell($"echo '{content.TrimEnd('.')}' > new; {(backup is null ? "" : $"mv {path} {backup}; ")}mv new {path}");
        thing.HasBackup |= backup is not null;
        File.WriteAllText($"{path}.new", content);
        if (backup is not null)
        {
            Disk.WaitForNextTick();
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
        Tell($"cp {(withAttributes ? "-a " : "")}{PathOf(thing)} {PathOf(to)}");
        if (withAttributes)
        {
            Disk.CopyWithAttributes(PathOf(thing), PathOf(to));
        }
        else
        {
            File.WriteAllText(PathOf(to), thing.Content);
        }

        things.Add(new Thing(to, thing.Content) { Related = [.. thing.Related] });
    }

    private void Transfer(Thing thing, Thing? overwritten, Spot free, Act act)
    {
        LetGhostsPass();
        Spot to = overwritten?.Spot ?? free;
        string? note = dirnotes.Get(PathOf(thing)).Note;
        bool hasHistory = dirnotes.History(PathOf(thing)).Any(change => !change.IsTags);
        Tell($"dirnotes {(act == Act.CopyByUs ? "cp" : "mv")} {PathOf(thing)} {PathOf(to)}");
        Action<string, string> command = act == Act.CopyByUs ? dirnotes.Copy : dirnotes.Move;
        command(PathOf(thing), PathOf(to));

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
            arrived.Related.UnionWith(overwritten.Related);
            Unlinked(overwritten, to);
        }

        arrived.RecordedAt.Add(to);
        if (hasHistory)
        {
            bool wasBehind = thing.IsBehind;
            Recorded(arrived, note);
            arrived.IsBehind = wasBehind;
        }
    }
}
