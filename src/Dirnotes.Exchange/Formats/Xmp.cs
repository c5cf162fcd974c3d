using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// The captions, keywords and ratings of pictures and of their sidecars, through one run of exiftool. exiftool sees
/// only numbered names in a temporary directory, so no file's name can become an option, and no picture can be changed.
/// </summary>
/// <param name="pictures">Their absolute paths.</param>
internal sealed class Xmp(List<BytePath> pictures) : IFormat
{
    public const string Rating = "rating";

    private const string RawExtensions = "dng cr2 cr3 crw nef nrw arw srf sr2 orf raf rw2 pef srw x3f 3fr iiq";
    private const string Extensions =
        $" jpg jpeg png tif tiff heic heif avif webp gif jxl psd mov mp4 {RawExtensions} ";

    /// <summary>Stands between the items of a list in exiftool's output.</summary>
    private const char Separator = '\x1f';

    public string Name => "xmp";

    public FormatKind Kind => FormatKind.Inside;

    public static bool IsPicture(BytePath path) =>
        path.Name[0] != '.'
        && Extensions.Contains(
            $" {Path.GetExtension(path.NameText).TrimStart('.')} ",
            StringComparison.OrdinalIgnoreCase
        );

    /// <summary>Whether another file is the raw file of a picture, as <c>a.CR2</c> is of <c>a.jpg</c>.</summary>
    public static bool HasRawTwin(BytePath picture) =>
        $"{RawExtensions} {RawExtensions.ToUpperInvariant()}"
            .Split(' ')
            .Select(extension => new BytePath(Path.ChangeExtension($"{picture}", extension)))
            .Any(raw =>
                !$"{raw}".Equals($"{picture}", StringComparison.OrdinalIgnoreCase) && !FileSystem.IsMissing(raw)
            );

    /// <summary>
    /// The sidecar that a picture has: darktable's and digiKam's <c>NAME.EXT.xmp</c>, or Lightroom's <c>NAME.xmp</c>.
    /// </summary>
    public static BytePath? SidecarOf(BytePath picture) =>
        Array.Find(
            [
                picture.WithSuffix(".xmp"),
                picture.WithSuffix(".XMP"),
                new(Path.ChangeExtension($"{picture}", "xmp")),
                new(Path.ChangeExtension($"{picture}", "XMP")),
            ],
            path => FileSystem.Find(path)?.Kind == FileKind.Regular
        );

    /// <summary>
    /// Runs exiftool with some arguments of the caller's, and then has it read some files. Returns what they hold, by
    /// name.
    /// </summary>
    public static Dictionary<string, Fields> Run(
        TemporaryTree scratch,
        IEnumerable<string> before,
        IEnumerable<string> names
    )
    {
        string[] reading =
        [
            "-j",
            "-sep",
            $"{Separator}",
            "-MWG:Description",
            "-MWG:Keywords",
            "-MWG:Rating",
            "-HierarchicalSubject",
            "-Error",
        ];
        (int status, byte[] output) = scratch.Run(
            scratch.Path,
            "exiftool -config '' -@ - -common_args -q -m",
            string.Join('\n', [.. before, .. reading, .. names])
        );
        Source answer = new(new BytePath("exiftool"), scratch.Path, new NameMatcher());
        return status == 127
                ? throw new Failure(
                    "XMP needs exiftool (package libimage-exiftool-perl on Debian, perl-image-exiftool on Arch, p5-Image-ExifTool on FreeBSD)"
                )
            : status > 1 ? throw answer.Broken($"failed with status {status}")
            : output.Length == 0 ? []
            : ForeignJson
                .Parse(answer, output, ForeignJson.Default.ListFields)
                .ToDictionary(fields => fields.SourceFile);
    }

    /// <summary>Where a sidecar has a caption, keywords or a rating, it replaces the picture's own.</summary>
    public IEnumerable<ForeignNote> Read(Source source)
    {
        using TemporaryTree scratch = new();
        string Link(BytePath file, string name)
        {
            FileSystem.MakeSymlink(scratch.Path.Join(name), file);
            return name;
        }

        List<string[]> names =
        [
            .. pictures.Select(
                (picture, i) =>
                    SidecarOf(picture) is { } sidecar
                        ? new[] { Link(sidecar, $"{i}.xmp"), Link(picture, $"{i}") }
                        : [Link(picture, $"{i}")]
            ),
        ];
        Dictionary<string, Fields> read = Run(scratch, [], names.SelectMany(each => each));
        source.Cells = new TagCells([Rating], [TagCells.Rest, Rating]);
        foreach ((BytePath picture, string[] own) in pictures.Zip(names))
        {
            List<Fields> found = [.. own.Select(read.GetValueOrDefault).OfType<Fields>()];
            found
                .FindAll(fields => fields.Error is not null)
                .ForEach(fields => source.Reporter.Warn($"{picture}: exiftool says: {fields.Error}"));
            string caption = found
                .Select(fields => fields.Description?.Trim())
                .FirstOrDefault(text => text is not (null or "" or "OLYMPUS DIGITAL CAMERA" or "SONY DSC"))
                ?? "";
            string[] keywords = found.Select(TagsOf).FirstOrDefault(tags => tags.Length > 0, []);
            string? stars = found.Find(fields => fields.Rating is not null)?.Rating;
            yield return new ForeignNote($"{picture}", new Note(caption));
            foreach (
                ForeignNote tags in source.Tags(
                    $"{picture}",
                    stars is null or "0" ? keywords : [.. keywords, $"{Rating}={stars}"]
                )
            )
            {
                yield return tags;
            }
        }
    }

    /// <summary>
    /// The plain keywords repeat the parts of the nested ones, as <c>oak</c> does for <c>tree|oak</c>.
    /// </summary>
    private static string[] TagsOf(Fields fields)
    {
        string[] nested = fields.HierarchicalSubject?.Split(Separator) ?? [];
        IEnumerable<string> plain = (fields.Keywords?.Split(Separator) ?? []).Except(
            nested.SelectMany(tag => tag.Split('|'))
        );
        return
        [
            .. nested
                .Concat(plain)
                .Where(tag => tag.Trim() != "" && !tag.StartsWith("darktable|", StringComparison.Ordinal))
                .Select(tag => tag.Replace('|', '/')),
        ];
    }

    internal sealed record Fields(
        [property: System.Text.Json.Serialization.JsonPropertyName("SourceFile")] string SourceFile,
        [property: System.Text.Json.Serialization.JsonPropertyName("HierarchicalSubject")] string? HierarchicalSubject,
        string? Description,
        string? Keywords,
        string? Rating,
        string? Error
    );
}
