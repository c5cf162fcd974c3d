using System.Globalization;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Files that resemble a lost one, of which none can be shown to be it.</summary>
internal sealed record Doubt(string Reason, BytePath Candidate);

/// <summary>Pairs lost files with their copies, from the best evidence down. What fits two files is no evidence.</summary>
internal sealed class Matching
{
    /// <summary>What a copy must share with the lost file, and with no other. Each line is tried with as much of the path as agrees.</summary>
    private static readonly Rule[] CopiesWithAttributes =
    [
        new(clues => Both(clues.Signature, clues.Content)),
        new(clues => clues.Signature),
        new(clues => Both(clues.Note?.Text, clues.WholeContent)) { IsWeak = true },
        new(clues => Both(clues.OutdatedAttribute?.ToString(CultureInfo.InvariantCulture), clues.Content)),
    ];

    private static readonly Rule[] CopiesWithout =
    [
        new(clues => clues.TellingContent) { IsWeak = true },
        new(clues => clues.Content) { IsWeak = true, NeedsName = true },
    ];

    private readonly Facts facts;
    private readonly Dictionary<BytePath, SeenFile> byPath;

    /// <summary>The lost files that each file is, the earliest first. It may have been copied more than once.</summary>
    private readonly Dictionary<BytePath, List<LostFile>> pairs = [];
    private readonly HashSet<long> paired = [];
    private readonly Dictionary<long, Doubt> doubts = [];

    private Matching(Facts facts) => (this.facts, byPath) = (facts, facts.Seen.ToDictionary(file => file.Path));

    private IEnumerable<LostFile> Orphans => facts.Lost.Where(lost => lost.IsOrphan && !IsFound(lost));

    /// <summary>Whether any pair rests on resemblance, which a rival that was not looked at could spoil.</summary>
    public bool HasGuessed { get; private set; }

    public static Matching Of(Facts facts)
    {
        Matching matching = new(facts);
        matching.ByRename();

        int certain = matching.paired.Count;
        if (matching.Orphans.Any())
        {
            matching.ByRowsText();
            Array.ForEach(CopiesWithAttributes, matching.Apply);
            matching.ByDirectory();
            Array.ForEach(CopiesWithout, matching.Apply);
            matching.ByDirectory();
            while (matching.ByFirstEntry()) { }
        }

        matching.HasGuessed = matching.paired.Count > certain;
        return matching;
    }

    /// <summary>The records that a file continues, if it was paired.</summary>
    public List<KnownFile>? LineOf(SeenFile file) =>
        pairs.GetValueOrDefault(file.Path)?.SelectMany(lost => lost.Line).ToList();

    public bool IsByContentAlone(SeenFile file) =>
        !file.HasAttribute
        && pairs.GetValueOrDefault(file.Path) is [LostFile lost, ..]
        && facts.Renames.Follow(lost.Path) != file.Path;

    public bool IsFound(LostFile lost) => paired.Contains(lost.Record.Id);

    public Doubt? DoubtAbout(LostFile lost) => doubts.GetValueOrDefault(lost.Record.Id);

    private static string? Both(string? first, string? second) =>
        first is null || second is null ? null : $"{first}\0{second}";

    private static string WhyContentIsNoProof(SeenFile file) =>
        file.Status.Size < Clues.ShortestTelling
            ? "many files have such a content"
            : "only samples of their contents can be compared";

    /// <summary>A copy is born after the note that its original had.</summary>
    private static bool IsYounger(SeenFile file, LostFile lost) =>
        file.Identity.Sighting.Birth is long birth && (birth == 0 || birth >= lost.Record.Since);

    /// <summary>A stamped value may be older or newer than the lost file's, so it counts no more than a bare file would.</summary>
    private static bool HasNoOtherNote(SeenFile file, LostFile lost)
    {
        if (file.Stamps.Count > 0)
        {
            return true;
        }

        (Note? note, Note? tags) = (file.Noted.State.InAttributes, file.Noted.Tags.InAttributes);
        return (note is null || note.Text == lost.History.Note?.Text)
            && (tags is null || lost.Tags.Holds(tags.Text) || tags.Text == lost.Tags.Note?.Text);
    }

    private bool IsUnclaimed(SeenFile file) => file.Identity.Evidence == Evidence.None && !pairs.ContainsKey(file.Path);

    private Clues CluesOf(SeenFile file) =>
        new(file.Path, file.Status.Kind, file.Status.Size, file.Sample, file.Noted.State.InAttributes)
        {
            OutdatedAttribute = file.Noted.State.InAttributes is { } note ? facts.FingerprintOf(note.Text) : null,
        };

    private void Pair(LostFile lost, SeenFile file)
    {
        pairs[file.Path] = [lost, .. pairs.GetValueOrDefault(file.Path, [])];
        paired.Add(lost.Record.Id);
    }

    /// <summary>A file that was seen to move, and was saved afterwards.</summary>
    private void ByRename()
    {
        foreach (
            LostFile lost in facts.Lost.Where(lost =>
                lost is { Whereabouts.Presence: Presence.Missing, HasEntries: true }
            )
        )
        {
            if (
                facts.Renames.Follow(lost.Path) is { } now
                && byPath.GetValueOrDefault(now) is { } file
                && IsUnclaimed(file)
                && IsYounger(file, lost)
                && file.Status.IsDirectory == (lost.Record.Kind == FileKind.Directory)
            )
            {
                Pair(lost, file);
            }
        }
    }

    /// <summary>A known file that the Python tools noted under a name that it had only for a while.</summary>
    private void ByRowsText()
    {
        foreach (LostFile rows in Orphans.Where(lost => lost.Record.IsNameOnly))
        {
            if (
                rows.Whereabouts.File is { } nearby
                && byPath.GetValueOrDefault(nearby.Key) is { Identity.Evidence: Evidence.Inode } file
                && file.Noted.State is { HasNews: true, InAttributes: { } note }
                && rows.History.Holds(note)
            )
            {
                Pair(rows, file);
            }
        }
    }

    private void Apply(Rule rule)
    {
        // With fewer parts of the path, a file that was paired by more is a rival like any other.
        ILookup<string?, LostFile> lost = facts.Lost.ToLookup(each =>
            rule.Key(Clues.Of(each.Record, each.History.Note))
        );
        ILookup<string?, Clues> rivals = facts.Rivals.ToLookup(rule.Key);
        foreach (
            IGrouping<string?, SeenFile> alike in facts.Seen.Where(IsUnclaimed).GroupBy(file => rule.Key(CluesOf(file)))
        )
        {
            foreach (int parts in alike.Key is null || !lost.Contains(alike.Key) ? [] : (int[])[3, 2, 1, 0])
            {
                PairUnique(rule, lost[alike.Key], rivals[alike.Key], alike, parts);
            }
        }
    }

    private void PairUnique(
        Rule rule,
        IEnumerable<LostFile> lost,
        IEnumerable<Clues> rivals,
        IEnumerable<SeenFile> alike,
        int parts
    )
    {
        string Tail(BytePath path) => string.Join('/', path.ToString().Split('/').TakeLast(parts));
        ILookup<string, SeenFile> files = alike.Where(IsUnclaimed).ToLookup(file => Tail(file.Path));
        ILookup<string, LostFile> originals = lost.ToLookup(each => Tail(each.Path));
        HashSet<string> contested = [.. rivals.Select(rival => Tail(rival.Path))];
        HashSet<long?> rivalSizes = [.. rivals.Select(rival => rival.Size)];
        foreach (LostFile orphan in lost.Where(each => each.IsOrphan && !IsFound(each)))
        {
            string tail = Tail(orphan.Path);
            bool CouldBeIt(SeenFile file) => !rule.IsWeak || (HasNoOtherNote(file, orphan) && IsYounger(file, orphan));
            if (files[tail].Where(CouldBeIt).Take(2).ToList() is not [SeenFile first, ..] candidates)
            {
                continue;
            }

            bool isLikelierARivals = first.Status.Size != orphan.Record.Size && rivalSizes.Contains(first.Status.Size);
            bool isContested = files[tail].Skip(1).Any() || originals[tail].Skip(1).Any() || contested.Contains(tail);
            string? doubt =
                candidates.Count > 1 ? "several files could be it"
                : isContested || isLikelierARivals ? $"{first.Path.NameText} could be it, or another file's copy"
                : rule.NeedsName && parts == 0 ? $"{first.Path.NameText} could be it, but {WhyContentIsNoProof(first)}"
                : null;
            if (doubt is null)
            {
                Pair(orphan, first);
            }
            else
            {
                doubts.TryAdd(orphan.Record.Id, new Doubt(doubt, first.Path));
            }
        }
    }

    /// <summary>A directory has gone where all its files have, and what else it held lies at the same place there.</summary>
    private void ByDirectory()
    {
        List<DirectoryMove> moves = [.. facts.Seen.SelectMany(MovesShownBy)];
        ILookup<BytePath, DirectoryMove> byOrigin = moves.ToLookup(move => move.From);
        Dictionary<BytePath, DirectoryMove?> agreed = byOrigin.ToDictionary(
            all => all.Key,
            all =>
                all.FirstOrDefault(move => move.IsItself)
                ?? (all.All(move => move.To == all.First().To) ? all.First() : null)
        );
        foreach (LostFile orphan in Orphans.ToList())
        {
            BytePath above = orphan.Path;
            while (!agreed.ContainsKey(above) && !above.IsRoot)
            {
                above = above.Parent;
            }

            if (
                agreed.GetValueOrDefault(above) is { } move
                && byPath.GetValueOrDefault(orphan.Path.Rebase(move.From, move.To)) is { } file
                && Fits(orphan, file, move)
            )
            {
                Pair(orphan, file);
            }
        }
    }

    private bool Fits(LostFile orphan, SeenFile file, DirectoryMove move)
    {
        bool isNewDirectory = byPath.GetValueOrDefault(move.To) is { } directory && IsYounger(directory, orphan);
        bool looksAlike =
            file.Status.IsDirectory || (file.Status.Size == orphan.Record.Size && file.Sample == orphan.Record.Sample);
        return IsUnclaimed(file)
            && HasNoOtherNote(file, orphan)
            && (orphan.Record.IsNameOnly || orphan.Record.Kind == file.Status.Kind)
            && IsYounger(file, orphan)
            && (move.IsItself || (isNewDirectory && looksAlike));
    }

    private IEnumerable<DirectoryMove> MovesShownBy(SeenFile file)
    {
        if (
            (pairs.GetValueOrDefault(file.Path)?[^1].Path ?? file.Identity.Record?.Name) is not { } from
            || from == file.Path
        )
        {
            yield break;
        }

        BytePath to = file.Path;
        if (file.Status.IsDirectory)
        {
            yield return new DirectoryMove(from, to, IsItself: true);
        }

        for (
            bool isAlike = true;
            isAlike && facts.GoneDirectories.Contains(from.Parent);
            isAlike = from.Name.SequenceEqual(to.Name)
        )
        {
            (from, to) = (from.Parent, to.Parent);
            yield return new DirectoryMove(from, to, IsItself: false);
        }
    }

    /// <summary>
    /// The Python tool's move begins a new history with the old one's last note, and keeps the file's size and time. So
    /// does a move to another volume, when the file is noted before a repair. Returns whether any were paired.
    /// </summary>
    private bool ByFirstEntry()
    {
        History HistoryOf(SeenFile file) => pairs.GetValueOrDefault(file.Path)?[0].History ?? file.Noted.History;
        ILookup<string, SeenFile> successors = facts
            .Seen.Where(file => HistoryOf(file).Entries is [{ Operation: null, Note: not null }, ..])
            .ToLookup(file => $"{file.Status.Size} {file.Status.Modified.Seconds} {HistoryOf(file).Entries[0].Text}");
        ILookup<string, LostFile> originals = Orphans
            .Where(lost => lost.History.Note is not null)
            .ToLookup(lost => $"{lost.Record.Size} {lost.Record.Modified / 1_000_000_000} {lost.History.Note!.Text}");
        ILookup<string?, Clues> rivals = facts.Rivals.ToLookup(rival => Both(rival.Note?.Text, $"{rival.Size}"));
        bool HasRival(SeenFile file, LostFile orphan) =>
            rivals[Both(orphan.History.Note!.Text, $"{orphan.Record.Size}")]
                .Any(rival => rival.Path != file.Path && rival.Path != file.Identity.Record?.Name);
        int before = paired.Count;
        foreach (IGrouping<string, LostFile> alike in originals)
        {
            if (
                alike.ToList() is [LostFile orphan]
                && successors[alike.Key].ToList() is [SeenFile file]
                && Succeeds(HistoryOf(file), orphan.History)
                && (orphan.Record.IsNameOnly || (orphan.IsInTree && IsCopy(file, orphan)))
                && !HasRival(file, orphan)
            )
            {
                Pair(orphan, file);
            }
        }

        return paired.Count > before;

        static bool Succeeds(History later, History earlier) =>
            later.Entries[0].Written.Utc / Moment.PerSecond >= earlier.Newest!.Written.Utc / Moment.PerSecond
            && later.Newest!.Written.Latest >= earlier.Newest.Written.Latest;

        static bool IsCopy(SeenFile file, LostFile orphan) =>
            IsYounger(file, orphan) && file.Sample is not null && file.Sample == orphan.Record.Sample;
    }

    private sealed record Rule(Func<Clues, string?> Key)
    {
        /// <summary>Whether the file must also be younger than the lost one, and hold no other note.</summary>
        public bool IsWeak { get; init; }

        public bool NeedsName { get; init; }
    }

    /// <param name="IsItself">Whether the directory was found itself, and not just through what it held.</param>
    private sealed record DirectoryMove(BytePath From, BytePath To, bool IsItself);
}
