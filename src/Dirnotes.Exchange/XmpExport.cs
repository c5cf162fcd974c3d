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
/// sidecars. Only what a file's history has had is taken out of a sidecar, so another program's keywords and caption
/// stay.
/// </summary>
internal sealed class XmpExport(IReporter reporter, bool overwrites)
{
    private const string Caption = "XMP-dc:Description";

    /// <summary>Returns how many sidecars hold their pictures' notes and tags afterwards.</summary>
    public int Write(IEnumerable<NotedFile> files)
    {
        using TemporaryTree scratch = new();
        List<(NotedFile File, BytePath Sidecar, string Copy)> jobs = [];
        HashSet<BytePath> taken = [];
        foreach (
            NotedFile file in files.Where(file =>
                file.File.Status.Kind == FileKind.Regular
                && Xmp.IsPicture(file.File.Key)
                && Array.Exists(file.Fields, each => each.IsInUse)
            )
        )
        {
            // A raw file and its JPEG may share Lightroom's sidecar, which then goes to the first.
            BytePath sidecar =
                Xmp.SidecarOf(file.File.Key) is { } there && taken.Add(there)
                    ? there
                    : file.File.Key.WithSuffix(".xmp");
            reporter.Attempt(() =>
            {
                if (!FileSystem.IsMissing(sidecar))
                {
                    scratch.Write($"{jobs.Count}.xmp", SidecarFile.Read(sidecar.Parent, sidecar.NameText).Bytes);
                }

                jobs.Add((file, sidecar, $"{jobs.Count}.xmp"));
            });
        }

        Dictionary<string, Xmp.Fields> written = Xmp.Run(
            scratch,
            jobs.SelectMany(job => Arguments(job.File, job.Copy)),
            jobs.Select(job => job.Copy)
        );
        return jobs.Count(job =>
            written.TryGetValue(job.Copy, out Xmp.Fields? fields)
            && reporter.Attempt(() => Replace(job.File, job.Sidecar, scratch.Path.Join(job.Copy), fields))
        );
    }

    /// <summary>
    /// Every character but a letter or a digit is an HTML entity, so that a value is one line, and is only text.
    /// </summary>
    private static string Argument(string name, string sign, string value) =>
        $"-{name}{sign}{string.Concat(value.EnumerateRunes().Select(rune => System.Text.Rune.IsLetterOrDigit(rune) ? $"{rune}" : $"&#{rune.Value};"))}";

    private static IEnumerable<string> OfTag(string tag, string sign) =>
        TagValue.Split(tag) is (Xmp.Rating, string stars)
        && int.TryParse(stars, out int number)
        && number is >= -1 and <= 5
            ? [$"-XMP-xmp:Rating{sign.TrimStart('+')}{number}"]
            :
            [
                Argument("XMP-lr:HierarchicalSubject", sign, tag.Replace('/', '|')),
                Argument("XMP-dc:Subject", sign, tag.Split('/')[^1]),
            ];

    private void Replace(NotedFile file, BytePath sidecar, BytePath copy, Xmp.Fields fields)
    {
        byte[] content = fields.Error is null
            ? OpenFile.ReadAll(copy, Source.MostMebibytes)
            : throw new Failure(sidecar, $"left as it is: exiftool says: {fields.Error}");
        SidecarFile.Update(sidecar.Parent, sidecar.NameText, encoding: null, backup: false, _ => content);
        if (file.State.Shown is { } note && fields.Description is { } kept && kept.Trim() != note.Text.Trim())
        {
            reporter.Warn($"{sidecar}: keeping its caption, which only --overwrite replaces: {kept}");
        }
    }

    /// <summary>To exiftool, <c>-NAME-=VALUE</c> removes a value, and lets a new value replace only that one.</summary>
    private IEnumerable<string> Arguments(NotedFile file, string copy)
    {
        IEnumerable<string> Had(Field kind) =>
            file.In(kind).Timeline.Entries.Select(entry => entry.Text ?? "").Append("").Distinct();
        string[] tags = TagSet.Names(file.Tags.Shown?.Text);
        Note? note = file.State.Shown;
        return
        [
            .. overwrites && note is not null ? [] : Had(Field.Note).Select(text => Argument(Caption, "-=", text)),
            .. note is null ? Array.Empty<string>() : [Argument(Caption, "=", note.Text)],
            .. Had(Field.Tags)
                .SelectMany(TagSet.Names)
                .Union(tags)
                .Where(tag => !tags.Any(IsRating) || !IsRating(tag))
                .SelectMany(tag => OfTag(tag, "-=")),
            .. tags.SelectMany(tag => OfTag(tag, "+=")).Distinct(),
            "-E",
            "-overwrite_original",
            copy,
            "-execute",
        ];
    }

    private static bool IsRating(string tag) => OfTag(tag, "=").Count() == 1;
}
