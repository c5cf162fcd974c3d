using System.Text;
using Dirnotes.Core.Config;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>Finds the sources of an import, tells their formats, and reads them.</summary>
/// <param name="chosen">The name of the only format to read, if the user has given one.</param>
internal sealed class SourceReader(ListSettings settings, string? chosen, IReporter reporter) : IDisposable
{
    private readonly IFormat[] formats = Array.FindAll(IFormat.All(settings), format =>
        chosen is null || format.Name == chosen
    );
    private readonly NameMatcher names = new();
    private readonly OfferSpool spool = new();

    public Encoding? Encoding { get; init; }

    public string? DateOrder { get; init; }

    public string[] TagColumns { get; init; } = [];

    public bool IsRecursive { get; init; }

    /// <summary>
    /// A resolved directory. The paths in a table are relative to it, and a source file that the user names may
    /// describe only files within it.
    /// </summary>
    public BytePath? Root { get; init; }

    public EntryMatcher Matcher { get; } = new(reporter);

    /// <summary>The pictures that were met. They are read together, and only on request.</summary>
    public List<BytePath> Pictures { get; } = [];

    public IEnumerable<FileOffers> Read(List<BytePath> paths)
    {
        if (chosen == "gvfs")
        {
            Gio.RequireGvfs();
        }

        paths.ForEach(path => reporter.Attempt(() => Read(path)));
        if (chosen == "xmp")
        {
            Take(SourceAt(new BytePath("XMP"), BytePath.Root), new Xmp(Pictures), BytePath.Root);
        }

        return spool.ByFile();
    }

    public void Dispose() => spool.Dispose();

    private void Read(BytePath path)
    {
        if (FileSystem.IsDirectory(path))
        {
            ReadDirectory(LocatedFile.At(FileSystem.Resolve(path))!);
            return;
        }

        if (chosen == "xmp")
        {
            Pictures.Add(
                Xmp.IsPicture(path)
                    ? Locator.One(path).Key
                    : throw new Failure(path, "is no picture; name the picture, and its sidecar is read too")
            );
            return;
        }

        FileStatus? status = path.Bytes is [(byte)'-'] ? null : FileSystem.Status(path, follow: true);
        Source source = SourceAt(path, FileSystem.Resolve(path.Parent));
        IFormat format = Array.Find(formats, format => format.IsAt(source.Directory.Join(path.Name)))
            ?? (chosen is null ? Sniff(source, status) : formats[0]);
        BytePath start = format.Kind is FormatKind.Table or FormatKind.History
            ? Root ?? TableRoot.Of(source, format)
            : format.Described(source.Directory);
        Take(source with { Directory = start }, format, Root ?? start);
    }

    private Source SourceAt(BytePath path, BytePath directory) =>
        new(path, directory, names, Encoding)
        {
            DateOrder = DateOrder,
            Cells = new(TagColumns, [TagCells.Rest]),
            Reporter = reporter,
        };

    /// <summary>
    /// Only the start of a regular file is read, because a database may be far too large to read whole.
    /// </summary>
    private IFormat Sniff(Source source, FileStatus? status)
    {
        using LineFile? file = status?.Kind == FileKind.Regular ? new(OpenFile.Open(source.Path)) : null;
        byte[] start = file?.Read(0, 64) ?? source.Bytes;
        return Array.Find(formats, format => format.HasMagic(start))
            ?? (
                Xmp.IsPicture(source.Path)
                    ? throw source.Broken("for a picture's caption and keywords, give --format xmp")
                    : formats[^1]
            );
    }

    private void ReadDirectory(LocatedFile root)
    {
        if (formats is [{ Kind: FormatKind.Table or FormatKind.History }])
        {
            throw new Failure(root.Path, $"is a directory; --format {chosen} reads a file");
        }

        bool Enters(LocatedFile directory) =>
            IsRecursive
                ? !LeftOut.IsMachinery(directory.Key)
                : directory.Key.Parent == root.Key
                    && directory.Key.NameText
                        is AppleDouble.ArchiveFolder
                            or NetatalkFolder.Folder
                            or TmsuDatabase.Folder
                            or TagSpaces.Folder;
        IEnumerable<TreeEntry> entries = DirectoryListing
            .Walk(root, path => DirectoryListing.ReadUnsorted(path), Enters, reporter)
            .SelectMany(listing => listing.Entries)
            .Prepend(new TreeEntry(root.Key, FileKind.Directory, Depth: 0));
        List<(BytePath Path, IFormat Format)> sidecars = [];
        foreach (
            (TreeEntry entry, bool hasAttributes) in entries.MapInParallel(entry =>
                Tuple.Create(entry, entry.Path.Attributes().TryList(out var present).Succeeded && present.Count > 0)
            )
        )
        {
            Pictures.AddRange(
                entry.Kind == FileKind.Regular
                && entry.Path.Parent.NameText != TagSpaces.Folder
                && Xmp.IsPicture(entry.Path)
                    ? [entry.Path]
                    : []
            );
            foreach (IFormat format in formats)
            {
                if (
                    format.Kind == FormatKind.Inside
                        ? chosen is not null
                        : format.Kind == FormatKind.Attribute && hasAttributes
                )
                {
                    reporter.Attempt(() => Take(SourceAt(entry.Path, entry.Path.Parent), format, entry.Path));
                }
                else if (format.Kind == FormatKind.Sidecar && entry.Kind == FileKind.Regular && format.IsAt(entry.Path))
                {
                    sidecars.Add((entry.Path, format));
                }
            }
        }

        // Where sources disagree the first wins, and the list of formats has the order.
        foreach ((BytePath path, IFormat format) in sidecars.OrderBy(sidecar => Array.IndexOf(formats, sidecar.Format)))
        {
            BytePath described = format.Described(path.Parent);
            reporter.Attempt(() => Take(SourceAt(path, described), format, described));
        }
    }

    private void Take(Source source, IFormat format, BytePath limit) =>
        spool.Add(source, format, Matcher.Match(source, format, limit));
}
