using System.Text;
using Dirnotes.Core.Config;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>Finds the sources of an import, tells their formats, and reads them.</summary>
internal sealed class SourceReader(ListSettings settings, IReporter reporter) : IDisposable
{
    private readonly IFormat[] formats = IFormat.All(settings);
    private readonly NameMatcher names = new();
    private readonly OfferSpool spool = new();

    public string? Format { get; init; }

    public Encoding? Encoding { get; init; }

    public DateOrder DateOrder { get; init; }

    public string[] TagColumns { get; init; } = [];

    public bool Recursive { get; init; }

    /// <summary>
    /// A resolved directory. The paths in a table are relative to it, and a source file that the user names may
    /// describe only files within it.
    /// </summary>
    public BytePath? Root { get; init; }

    public EntryMatcher Matcher { get; } = new(reporter);

    public IEnumerable<FileOffers> Offers => spool.ByFile(formats);

    public void Read(BytePath path)
    {
        IFormat[] chosen = Array.FindAll(formats, format => format.Name == Format);
        Array.ForEach(chosen, format => format.Prepare());
        if (FileSystem.IsDirectory(path))
        {
            ReadDirectory(FileSystem.Resolve(path), chosen);
            return;
        }

        bool piped = path.Bytes is [(byte)'-'];
        FileStatus? status = piped ? null : FileSystem.Status(path, follow: true);
        Source source = SourceAt(path, FileSystem.Resolve(path.Parent));
        BytePath resolved = source.Directory.Join(path.Name);
        IFormat format = Array.Find(chosen.Length > 0 ? chosen : formats, format => format.IsAt(resolved))
            ?? chosen.FirstOrDefault()
            ?? Sniff(source, status);
        BytePath start = format.Kind is FormatKind.Table or FormatKind.History
            ? Root ?? TableRoot.Of(source, format)
            : format.Described(source.Directory);
        Take(source with { Directory = start }, format, Root ?? start);
    }

    public void Dispose() => spool.Dispose();

    private Source SourceAt(BytePath path, BytePath directory) =>
        new(path, directory, names, Encoding)
        {
            DateOrder = DateOrder,
            TagColumns = TagColumns,
            Reporter = reporter,
        };

    private IFormat Sniff(Source source, FileStatus? status)
    {
        // Only the start of a regular file is read, because a database may be far too large to read whole.
        byte[] start = status?.Kind == FileKind.Regular ? StartOf(source.Path) : source.Bytes;
        return Array.Find(formats, format => format.HasMagic(start)) ?? formats[^1];
    }

    private static byte[] StartOf(BytePath path)
    {
        using OpenFile file = OpenFile.Open(path);
        byte[] start = new byte[64];
        return start[..file.ReadAt(0, start)];
    }

    private void ReadDirectory(BytePath directory, IFormat[] chosen)
    {
        IFormat[] wanted = chosen switch
        {
            [] => Array.FindAll(formats, format => format.Kind is FormatKind.Sidecar or FormatKind.Attribute),
            [{ Kind: FormatKind.Table or FormatKind.History } table] => throw new Failure(
                directory,
                $"is a directory; --format {table.Name} reads a file"
            ),
            _ => chosen,
        };
        TreeWalker walker = new()
        {
            Enter = entry =>
                Recursive
                || (
                    entry.Depth == 1
                    && entry.Path.NameText is AppleDouble.ArchiveFolder or NetatalkFolder.Folder or TmsuDatabase.Folder
                ),
        };
        List<(BytePath Path, IFormat Format)> sidecars = [];
        foreach (
            Visit visit in walker
                .Walk(directory)
                .MapInParallel(entry => new Visit(
                    entry,
                    entry.Path.Attributes().TryList(out var present).Succeeded && present.Count > 0
                ))
        )
        {
            reporter.Attempt(() => Look(visit, wanted, sidecars));
        }

        // Where sources disagree the first wins, so their order must not depend on the filesystem's.
        foreach (
            (BytePath path, IFormat format) in sidecars.OrderBy(
                item => $"{Array.IndexOf(formats, item.Format):D2}{item.Path}",
                StringComparer.Ordinal
            )
        )
        {
            BytePath described = format.Described(path.Parent);
            reporter.Attempt(() => Take(SourceAt(path, described), format, described));
        }
    }

    private void Look(Visit visit, IFormat[] wanted, List<(BytePath Path, IFormat Format)> sidecars)
    {
        TreeEntry entry = visit.Entry;
        foreach (IFormat format in entry.Failure is { } failure ? throw failure : wanted)
        {
            if (format.Kind == FormatKind.Inside || (format.Kind == FormatKind.Attribute && visit.HasAttributes))
            {
                Take(SourceAt(entry.Path, entry.Path.Parent), format, entry.Path);
            }
            else if (entry.Kind == FileKind.Regular && format.IsAt(entry.Path))
            {
                sidecars.Add((entry.Path, format));
            }
        }
    }

    private void Take(Source source, IFormat format, BytePath limit) =>
        spool.Add(source.Path, Array.IndexOf(formats, format), Matcher.Match(source, format, limit));

    private sealed record Visit(TreeEntry Entry, bool HasAttributes);
}
