using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Repair;

/// <summary>Gathers the facts that only matter when a file is lost: contents, rivals, and directories that are gone.</summary>
internal sealed class Resemblance(Notebook notebook, Surroundings around)
{
    public Facts Complete(List<SeenFile> seen, List<LostFile> lost, IEnumerable<KnownFile> inPlace)
    {
        HashSet<long?> sizes = [.. lost.Select(each => each.Record.Size)];
        SeenFile Sampled(SeenFile file) =>
            sizes.Contains(file.Status.Size)
                ? file with
                {
                    Sample = notebook.Database.SampleOf(file.Noted.File),
                }
                : file;
        seen = lost.Count == 0 ? seen : [.. seen.MapInParallel(Sampled)];
        return new Facts(
            seen,
            lost,
            [.. RivalsByContent(lost, inPlace, seen), .. RivalsByNote(lost, seen)],
            GoneDirectories(lost),
            notebook.Attributes.FingerprintOf
        );
    }

    private static IEnumerable<Clues> RivalsByContent(
        List<LostFile> lost,
        IEnumerable<KnownFile> inPlace,
        List<SeenFile> seen
    )
    {
        HashSet<long?> samples = [.. lost.Select(each => each.Record.Sample).Where(sample => sample is not null)];
        IEnumerable<Clues> recorded = inPlace
            .Where(record => samples.Contains(record.Sample))
            .Select(record => Clues.Of(record, null));
        IEnumerable<Clues> met = seen.Where(file =>
                file.Identity.Evidence != Evidence.None && samples.Contains(file.Sample)
            )
            .Select(file => new Clues(file.Path, file.Status.Kind, file.Status.Size, file.Sample, null));
        return samples.Count == 0 ? [] : recorded.Concat(met);
    }

    private List<Clues> RivalsByNote(List<LostFile> lost, List<SeenFile> seen)
    {
        // The note that a file came with: in its attributes, or as the first entry, which another program wrote.
        static string? Began(History history) => history.Entries is [{ Operation: null } first, ..] ? first.Text : null;
        static string? Brought(SeenFile file) =>
            file.Identity.Evidence == Evidence.None ? file.Noted.State.InAttributes?.Text : Began(file.Noted.History);
        IEnumerable<string?> brought = seen.Select(Brought).Concat(lost.Select(each => Began(each.History)));
        HashSet<long> carried = [.. brought.Select(text => Fingerprint.Of(text))];
        HashSet<long> notes =
        [
            .. lost.Select(each => Fingerprint.Of(each.History.Note?.Text))
                .Where(note => note != 0 && carried.Contains(note)),
        ];
        HashSet<long> own = [.. lost.SelectMany(each => each.Line).Select(record => record.Id)];
        using Transaction? tables = notes.Count == 0 ? null : notebook.Database.BeginRead();
        return
        [
            .. from name in tables?.Rows.NamesWhere((_, text) => notes.Contains(Fingerprint.Of(text))) ?? []
            from record in tables!.RecordsAt(name)
            where !own.Contains(record.Id)
            from entry in record.EntriesOf(Field.Note)
            where notes.Contains(Fingerprint.Of(entry.Text))
            select Clues.Of(record, entry.Note),
        ];
    }

    private HashSet<BytePath> GoneDirectories(List<LostFile> lost)
    {
        HashSet<BytePath> gone = [];
        foreach (LostFile each in lost)
        {
            for (BytePath path = each.Path; around.Folders.At(path) is null && gone.Add(path); path = path.Parent) { }
        }

        return gone;
    }
}
