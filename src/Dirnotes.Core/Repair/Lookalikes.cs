using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Repair;

/// <summary>A file that may be the copy of a lost one, and why that is not sure.</summary>
internal sealed record Doubt(BytePath Candidate, string Reason);

/// <summary>
/// The weakest evidence: a file without a note that has a lost file's content, as after <c>cp a c; rm a</c>.
/// </summary>
internal sealed class Lookalikes(Mender mender, RepairResult result)
{
    /// <summary>Many unrelated files hold fewer bytes than this, such as <c>{}</c> or <c>true</c>.</summary>
    private const int ShortestTelling = 6;

    private NoteLookup Lookup => mender.Lookup;

    /// <summary>Those of some sizes that a lost file may have. Only files of those sizes are worth reading.</summary>
    public static HashSet<long> SoughtAmong(HashSet<long> sizes, NoteLookup lookup)
    {
        const int MostToLookFor = 50;
        bool IsAway(KnownFile known) =>
            !known.Has(Marks.Lent)
            && lookup.Disk.FileAt(lookup.Disk.PlaceOf(known.Seen))?.IsInodeOf(known.Seen) != true;
        bool IsSought(long size)
        {
            List<long> unmet =
            [
                .. lookup
                    .Tables.Files.WithSize(size)
                    .Where(id => !lookup.Identifier.Taken.Contains(id))
                    .Take(MostToLookFor),
            ];
            return unmet.Count == MostToLookFor || lookup.Tables.Files.Get(unmet).Exists(IsAway);
        }

        return [.. sizes.Where(IsSought)];
    }

    /// <param name="files">All the scope's files of one size that nothing has explained.</param>
    public void Match(LocatedFile[] files)
    {
        IEnumerable<DiskFile> bare = Lookup
            .Examine(files)
            .Where(file => file?.IsBare == true)
            .Select(file => file!.Identity.File);
        foreach (
            IGrouping<long?, DiskFile> alike in bare.DistinctBy(file => file.Status.Id)
                .GroupBy(file => file.Sample)
                .Where(group => group.Key is not null)
        )
        {
            List<KnownFile> originals = Lookup
                .Tables.Files.WithContent(files[0].Status.Size, alike.Key!.Value)
                .FindAll(known => known.NoteOrTags is not null && !known.Has(Marks.Lent));
            foreach (KnownFile lost in originals.Where(IsLost))
            {
                Decide(
                    lost,
                    [.. alike.Where(file => !SaveSigns.IsOlder(file, lost.Seen!))],
                    isContested: originals.Count > 1
                );
            }
        }
    }

    private bool IsLost(KnownFile known) =>
        !result.Met.Contains(known.Id)
        && !known.Has(Marks.Awaited)
        && Lookup.Follow(known).Presence == Presence.Missing;

    /// <summary>A content that is very short, or is only sampled, needs the same name too.</summary>
    private void Decide(KnownFile lost, List<DiskFile> copies, bool isContested)
    {
        string? weakness =
            lost.Seen!.Size < ShortestTelling ? "but many files have such a content"
            : lost.Seen.Size > ContentSample.Whole ? "but only samples of their contents can be compared"
            : null;
        List<DiskFile> fitting = copies.FindAll(file =>
            weakness is null || file.Key.Name.SequenceEqual(lost.Seen.Path.Name)
        );
        if (fitting is [DiskFile only] && !isContested)
        {
            Lend(lost, only);
        }
        else if (fitting.Concat(copies).FirstOrDefault() is { } likeliest)
        {
            result.Doubts[lost.Id] = new Doubt(
                likeliest.Key,
                $"{likeliest.Key.NameText} could be it, {(fitting.Count > 0 ? "or another file's copy" : weakness)}"
            );
        }
    }

    /// <summary>
    /// The lost file may come back, as with a git branch, so the lookalike only gets a copy of its history. In a synced
    /// folder the file itself moves, since other machines would otherwise see two files.
    /// </summary>
    private void Lend(KnownFile lost, DiskFile file)
    {
        Identity identity = Lookup.Identifier.Assume(file, lost) with { Evidence = Evidence.Content };
        if (lost.Logged is null || lost.Logged.Folder != identity.Folder?.Id)
        {
            identity = identity with { Known = new KnownFile { Entries = lost.UnloggedEntries() } };
            lost.Mark(Marks.Lent);
            mender.Batch?.Tables.Files.Save(lost);
        }

        result.Met.Add(lost.Id);
        result.Explained.Add(file.Key);
        mender.Mend(NotedFile.Of(identity), from: lost.Seen!.Path);
    }
}
