using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Exchange;

/// <summary>
/// Writes pictures' notes and tags into their sidecars. exiftool edits temporary copies, which then replace the
/// sidecars. Only values in a file's history are taken out of a sidecar, so another program's keywords, caption
/// and rating stay.
/// </summary>
internal sealed class XmpExport(IReporter reporter, bool overwrites)
{
    /// <summary>Returns how many sidecars hold their pictures' notes and tags afterwards.</summary>
    public int Write(IEnumerable<NotedFile> files)
    {
        using TemporaryTree scratch = new();
        List<Job> jobs = [];
        HashSet<BytePath> taken = [];
        foreach (
            NotedFile file in files.Where(file =>
                file.File.Status.Kind == FileKind.Regular
                && Xmp.IsPicture(file.File.Key)
                && Array.Exists(file.Fields, each => each.IsInUse)
            )
        )
        {
            // Lightroom's a.xmp belongs to the raw file if there is one, and else to the first picture of that name.
            BytePath picture = file.File.Key;
            BytePath sidecar =
                Xmp.SidecarOf(picture) is { } there
                && (
                    there.NameText.StartsWith($"{picture.NameText}.", StringComparison.Ordinal)
                    || !Xmp.HasRawTwin(picture)
                )
                && taken.Add(there)
                    ? there
                    : picture.WithSuffix(".xmp");
            reporter.Attempt(() =>
            {
                byte[] before = SidecarFile.Read(sidecar.Parent, sidecar.NameText).Bytes;
                jobs.Add(new Job(file, sidecar, $"{jobs.Count}.xmp", Fingerprint.Of(before)));
                if (before.Length > 0)
                {
                    scratch.Write(jobs[^1].Copy, before);
                }
            });
        }

        Dictionary<string, Xmp.Fields> written = Xmp.Run(
            scratch,
            jobs.SelectMany(job => Arguments(job.File, job.Copy)),
            jobs.Select(job => job.Copy)
        );
        return jobs.Count(job =>
            written.TryGetValue(job.Copy, out Xmp.Fields? fields)
            && reporter.Attempt(() => Replace(job, scratch.Path.Join(job.Copy), fields))
        );
    }

    /// <summary>
    /// Every character but a letter or a digit is an HTML entity, so that a value is one line, and is only text.
    /// </summary>
    private static string Argument(string name, string sign, string value) =>
        $"-{name}{sign}{string.Concat(value.EnumerateRunes().Select(rune => System.Text.Rune.IsLetterOrDigit(rune) ? $"{rune}" : $"&#{rune.Value};"))}";

    private static string[] Keyword(string tag, string sign) =>
        [
            Argument("XMP-lr:HierarchicalSubject", sign, tag.Replace('/', '|')),
            Argument("XMP-dc:Subject", sign, tag.Split('/')[^1]),
        ];

    /// <summary>Null for a tag that is no rating of XMP's, and so becomes a keyword.</summary>
    private static string? StarsOf(string tag) =>
        TagValue.Split(tag) is (Xmp.Rating, "-1" or "0" or "1" or "2" or "3" or "4" or "5") and (_, var stars)
            ? stars
            : null;

    private static string? Rating(NotedFile file) => TagSet.Names(file.Tags.Shown?.Text).Select(StarsOf).Max();

    private void Replace(Job job, BytePath copy, Xmp.Fields fields)
    {
        (NotedFile file, BytePath sidecar, _, long before) = job;
        byte[] content = fields.Error is null
            ? OpenFile.ReadAll(copy, Source.MostMebibytes)
            : throw new Failure(sidecar, $"left as it is: exiftool says: {fields.Error}");
        SidecarFile.Update(sidecar.Parent, sidecar.NameText, encoding: null, backup: false, now =>
            Fingerprint.Of(now.Bytes) == before
                ? content
                : throw new Failure(sidecar, "left as it is, since another program has just changed it; export again")
        );
        WarnIfKept(sidecar, "caption", fields.Description, file.State.Shown?.Text);
        WarnIfKept(sidecar, "rating", fields.Rating, Rating(file));
    }

    private void WarnIfKept(BytePath sidecar, string what, string? kept, string? wanted)
    {
        if (kept is not null && wanted is not null && kept.Trim() != wanted.Trim())
        {
            reporter.Warn($"{sidecar}: keeping its {what}, which only --overwrite replaces: {kept}");
        }
    }

    private IEnumerable<string> Arguments(NotedFile file, string copy)
    {
        IEnumerable<string> Had(Field kind) => file.In(kind).Timeline.Entries.Select(entry => entry.Text ?? "");
        string[] tags = TagSet.Names(file.Tags.Shown?.Text);
        string[] tagsEver = [.. Had(Field.Tags).SelectMany(TagSet.Names).Union(tags)];
        return
        [
            .. Replacement("XMP-dc:Description", Had(Field.Note), file.State.Shown?.Text),
            .. Replacement("XMP-xmp:Rating", ["0", .. tagsEver.Select(StarsOf).OfType<string>()], Rating(file)),
            .. tagsEver.Where(tag => StarsOf(tag) is null).SelectMany(tag => Keyword(tag, "-=")),
            .. tags.Where(tag => StarsOf(tag) is null).SelectMany(tag => Keyword(tag, "+=")).Distinct(),
            "-E",
            "-overwrite_original",
            copy,
            "-execute",
        ];
    }

    /// <summary>
    /// To exiftool, <c>-NAME-=OLD</c> removes that value, and lets <c>-NAME=NEW</c> replace no other. An empty OLD
    /// stands for a missing value.
    /// </summary>
    private IEnumerable<string> Replacement(string name, IEnumerable<string> had, string? wanted) =>
        [
            .. overwrites && wanted is not null
                ? []
                : had.Append("").Distinct().Select(old => Argument(name, "-=", old)),
            .. wanted is null ? Array.Empty<string>() : [Argument(name, "=", wanted)],
        ];

    /// <param name="Copy">The name of the sidecar's temporary copy.</param>
    /// <param name="Before">The fingerprint of the sidecar when it was copied.</param>
    private sealed record Job(NotedFile File, BytePath Sidecar, string Copy, long Before);
}
