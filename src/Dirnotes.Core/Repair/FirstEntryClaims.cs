using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Claims for a file whose history begins where a lost file's ends. <c>dirnotes-cli -M a c</c> in the Python dirnotes
/// writes the last note of <c>a</c> as the first of <c>c</c>, and keeps the file's size and time. So does
/// <c>mv a /other/disk/c</c>, if <c>c</c> gets a note before a repair. It touches neither the disk nor the database.
/// </summary>
internal static class FirstEntryClaims
{
    public static List<Claim> For(CopyFacts facts, Resolution soFar)
    {
        // If this file has already been matched to a lost file, any still earlier file must end where that lost file's
        // history begins.
        History EarliestHistory(NotedFile file) =>
            soFar.AcceptedFor(file.Identity!.DiskFile) is [.., Claim last] && last.Evidence.IsCopy()
                ? last.Known.Notes
                : file.History;

        ILookup<Likeness, NotedFile> successors = facts
            .Files.Where(file => EarliestHistory(file).Entries is [{ Operation: null, Note: not null }, ..])
            .ToLookup(file => new Likeness(
                file.File.Status.Size,
                file.File.Status.Modified.Seconds,
                EarliestHistory(file).Entries[0].Text
            ));
        ILookup<Likeness, LostFile> originals = facts
            .OpenOrphans(soFar)
            .ToLookup(lost => new Likeness(
                lost.Known.Latest.Size,
                lost.Known.Latest.Modified?.Seconds,
                lost.Known.Notes.Note?.Text
            ));
        ILookup<string?, Clues> rivals = facts.Rivals.ToLookup(rival => rival.Note?.Text);

        List<Claim> claims = [];
        foreach (IGrouping<Likeness, LostFile> alike in originals)
        {
            if (alike.Count() != 1 || successors[alike.Key].Count() != 1)
            {
                continue;
            }

            (LostFile orphan, NotedFile file) = (alike.First(), successors[alike.Key].First());
            bool hasRival = rivals[alike.Key.Text]
                .Any(rival =>
                    rival.Size == alike.Key.Size
                    && rival.Path != file.File.Key
                    && rival.Path != file.Identity!.Known?.Name
                );
            if (
                !hasRival
                && Succeeds(EarliestHistory(file), orphan.Known.Notes)
                && MayHaveContentOf(file, orphan, facts)
            )
            {
                claims.Add(CopyFacts.ClaimFor(orphan, file, Evidence.FirstEntry));
            }
        }

        return claims;
    }

    private static bool Succeeds(History later, History earlier) =>
        later.Entries[0].Written.Utc.Seconds >= earlier.Newest!.Written.Utc.Seconds
        && later.Newest!.Written.Latest >= earlier.Newest.Written.Latest;

    /// <summary>
    /// The Python tools recorded no content, so their versions always pass this test. For a version that this program
    /// recorded, the file must be a younger copy with the recorded content.
    /// </summary>
    private static bool MayHaveContentOf(NotedFile file, LostFile orphan, CopyFacts facts)
    {
        FileVersion version = orphan.Known.Latest;
        bool hasContent = version.Sample is not null && facts.SampleOf(file) == version.Sample;
        return version.IsPathOnly || (orphan.IsInTree && hasContent && CopyFacts.MayBeYounger(file, orphan));
    }

    private sealed record Likeness(long? Size, long? ModifiedSecond, string? Text);
}
