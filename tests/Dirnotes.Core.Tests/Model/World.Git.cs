namespace Dirnotes.Core.Tests.Model;

/// <summary>
/// What git does to files: a checkout deletes them, and brings them back as new inodes without attributes.
/// </summary>
internal sealed partial class World
{
    /// <summary>The files that only another branch has, each with whether it must get its history back.</summary>
    private readonly Dictionary<Thing, (Spot Spot, bool MustRemember)> onOtherBranch = [];

    private void LeaveBranch(Thing thing)
    {
        // The database knows a returning file by the content that it has recorded, which an unseen edit would outdate.
        bool isOnRecord =
            thing is { IsTracked: true, IsRecorded: true, Note: { } note, Contents.Count: 1 }
            && thing.Own.Contains(note)
            && thing.RecordedAt.SetEquals(thing.Spots);
        Tell("# git checkout of a branch without this file:");
        onOtherBranch[thing] = (thing.Spot, isOnRecord);
        Delete(thing);
    }

    private void ReturnToBranch()
    {
        foreach ((Thing before, (Spot spot, bool mustRemember)) in onOtherBranch)
        {
            if (things.Exists(thing => thing.Spots.Contains(spot)))
            {
                continue;
            }

            Tell("# git checkout of the first branch:");
            Thing returned = Create(spot, isSymlink: false, before.Content);
            returned.Related.UnionWith(before.Related);
            if (mustRemember)
            {
                returned.Own.UnionWith(before.Own);
            }

            // A work tree that was given the history by its content may keep a copy, or not.
            things
                .FindAll(thing => thing != returned && thing.Contents.Contains(before.Content))
                .ForEach(thing => thing.LoseTrack());
        }

        onOtherBranch.Clear();
    }

    /// <summary>A second work tree has the same content under the same name.</summary>
    private void AddWorkTree(Thing thing, int directory)
    {
        Spot spot = thing.Spot with { Directory = directory };
        if (!things.Exists(each => each.Spots.Contains(spot)))
        {
            Copy(thing, spot, withAttributes: false);
        }
    }

    /// <summary>
    /// Nothing is promised once another file has been at a missing file's path, or once a copy of it has attributes. A
    /// repair takes that copy for the file renamed, and only <c>repair --move</c> takes that back.
    /// </summary>
    private void ForgetPromisesAfter(Act act)
    {
        bool mayTakeHistory = act is Act.Zap or Act.MoveByUs or Act.PythonRow or Act.RenameDirectory;
        foreach ((Thing away, (Spot spot, _)) in onOtherBranch.ToList())
        {
            bool hasCopyWithNote = things.Exists(thing =>
                thing.Related.Overlaps(away.Related) && Disk.Attributes(PathOf(thing)).Count > 0
            );
            if (mayTakeHistory || hasCopyWithNote || things.Exists(thing => thing.Spots.Contains(spot)))
            {
                onOtherBranch[away] = (spot, MustRemember: false);
            }
        }
    }
}
