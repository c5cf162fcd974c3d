using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>
/// Claims for an unknown file that has a lost file's note or content. It touches neither the disk nor the database.
/// </summary>
internal sealed class CopyClaims(CopyFacts facts)
{
    /// <summary>Files that are alike are told apart by up to this many of the last parts of their paths.</summary>
    private const int MostSharedParts = 3;

    /// <param name="evidence">A kind of evidence that <see cref="Clues.KeyFor"/> supports.</param>
    public List<Claim> For(Evidence evidence, Resolution soFar)
    {
        ILookup<string?, LostFile> lost = facts.Lost.ToLookup(each =>
            Clues.Of(each.Known.Latest, each.Known.Notes.Note).KeyFor(evidence)
        );
        ILookup<string?, Clues> rivals = facts.Rivals.ToLookup(rival => rival.KeyFor(evidence));
        IEnumerable<NotedFile> unknown = facts.Files.Where(file =>
            soFar.AcceptedFor(file.Identity!.DiskFile).Count == 0
        );

        List<Claim> claims = [];
        foreach (IGrouping<string?, NotedFile> files in unknown.GroupBy(file => CluesOf(file).KeyFor(evidence)))
        {
            if (files.Key is null || !lost.Contains(files.Key))
            {
                continue;
            }

            Lookalikes alike = new(evidence, [.. files], [.. lost[files.Key]], [.. rivals[files.Key]]);
            for (int parts = MostSharedParts; parts >= 0; parts--)
            {
                claims.AddRange(ClaimsAmong(alike, parts, soFar));
            }
        }

        return claims;
    }

    /// <summary>
    /// The claims between lost and unknown files whose paths end in the same parts, such as <c>2025/scan.pdf</c>.
    /// </summary>
    /// <param name="parts">
    /// With 0, any two paths match. That is the ordinary case, as after <c>cp a b; rm a</c>.
    /// </param>
    private static IEnumerable<Claim> ClaimsAmong(Lookalikes alike, int parts, Resolution soFar)
    {
        string Ending(BytePath path) => string.Join('/', path.ToString().Split('/').TakeLast(parts));
        ILookup<string, NotedFile> files = alike.Files.ToLookup(file => Ending(file.File.Key));
        ILookup<string, BytePath> originals = alike
            .Lost.Select(lost => lost.Path)
            .Concat(alike.Rivals.Select(rival => rival.Path))
            .ToLookup(Ending);
        HashSet<long?> rivalSizes = [.. alike.Rivals.Select(rival => rival.Size)];

        foreach (
            LostFile lost in alike.Lost.Where(lost => lost.IsOrphan && soFar.AcceptedFor(lost.Known.Latest) is null)
        )
        {
            string ending = Ending(lost.Path);
            bool isContested = files[ending].Count() > 1 || originals[ending].Count() > 1;

            // Two claims are enough to make a tie. After one `dirnotes set` on 100,000 files, making a claim for every
            // pair would take far too long.
            foreach (NotedFile file in files[ending].Where(file => MayBeCopy(file, lost, alike.Evidence)).Take(2))
            {
                long size = file.File.Status.Size;
                bool hasSizeOfOtherOriginal = size != lost.Known.Latest.Size && rivalSizes.Contains(size);
                yield return CopyFacts.ClaimFor(lost, file, alike.Evidence) with
                {
                    Closeness = parts,
                    Objection = Objection(
                        file,
                        isContested || hasSizeOfOtherOriginal,
                        lacksName: alike.Evidence == Evidence.ContentAndName && parts == 0
                    ),
                };
            }
        }
    }

    /// <summary>
    /// Whether a file may be a copy of a lost file. A matching author and date are enough, because they are copied only
    /// with the file, and so is an outdated note with the same content. With weaker evidence, the file must be young
    /// enough to be a copy, and have no other note.
    /// </summary>
    private static bool MayBeCopy(NotedFile file, LostFile lost, Evidence evidence) =>
        evidence is Evidence.SignedNoteAndContent or Evidence.SignedNote or Evidence.OutdatedNoteAndContent
        || (CopyFacts.HasNoOtherNote(file, lost) && CopyFacts.MayBeYounger(file, lost));

    private static string? Objection(NotedFile file, bool mayBeAnothers, bool lacksName)
    {
        string name = file.File.Key.NameText;
        if (mayBeAnothers)
        {
            return $"{name} could be it, or another file's copy";
        }

        if (!lacksName)
        {
            return null;
        }

        return file.File.Status.Size < Clues.ShortestTelling
            ? $"{name} could be it, but many files have such a content"
            : $"{name} could be it, but only samples of their contents can be compared";
    }

    private Clues CluesOf(NotedFile file)
    {
        Note? note = file.State.InAttributes;
        return new Clues(file.File.Key, file.File.Status.Kind, file.File.Status.Size, facts.SampleOf(file), note)
        {
            OutdatedAttribute = note is null ? null : facts.FingerprintOf(note.Text),
        };
    }

    /// <summary>The unknown files, the lost files and the rivals that share one clue.</summary>
    private sealed record Lookalikes(Evidence Evidence, List<NotedFile> Files, List<LostFile> Lost, List<Clues> Rivals);
}
