using System.Text;
using Dirnotes.Core.Config;
using Dirnotes.Core.Files;
using Dirnotes.Core.Formats;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Exchange;

/// <summary>What one source says about one file that exists.</summary>
/// <param name="Entries">Oldest first.</param>
internal sealed record Offer(LocatedFile File, List<ForeignNote> Entries, IFormat Format, BytePath Source)
{
    /// <summary>Whether its entries merge with the file's own, by their dates.</summary>
    public bool IsHistory => Format.Kind == FormatKind.History && Entries.Exists(entry => entry.Note.Date is not null);
}

/// <summary>Finds the sources of an import, reads them, and matches their names to files without leaving the place that each may speak for.</summary>
internal sealed class SourceReader(ListSettings settings, IReporter reporter)
{
    private readonly IFormat[] formats = IFormat.All(settings);
    private readonly NameMatcher names = new();
    private readonly Locator locator = new();

    public string? Format { get; init; }

    public Encoding? Encoding { get; init; }

    public bool Recursive { get; init; }

    /// <summary>Resolved. Where a table's paths start, and the limit for every file that the user names.</summary>
    public BytePath? Root { get; init; }

    public List<Offer> Offers { get; } = [];

    public int Unmatched { get; private set; }

    public int Refused { get; private set; }

    public void Read(BytePath path)
    {
        IFormat? chosen = Array.Find(formats, format => format.Name == Format);
        if (FileSystem.IsDirectory(path))
        {
            ReadDirectory(FileSystem.Resolve(path), chosen);
            return;
        }

        bool piped = path.Bytes is [(byte)'-'];
        FileStatus? status = piped ? null : FileSystem.Status(path, follow: true);
        Source source = new(path, FileSystem.Resolve(path.Parent), names, Encoding);
        IFormat format = chosen
            ?? Array.Find(formats, format => format.HasName(path.NameText))
            ?? Sniff(source, status);
        BytePath start = format.Kind is FormatKind.Table or FormatKind.History
            ? Root ?? FileSystem.Resolve(BytePath.Current)
            : Described(source.Directory, format);
        Take(source with { Directory = start }, format, Root ?? start);
    }

    private static BytePath Described(BytePath directory, IFormat format) =>
        format is AppleDouble ? AppleDouble.Described(directory) : directory;

    /// <summary>Anything but a date would sort above every real one for ever.</summary>
    private static List<ForeignNote> InOrder(IEnumerable<ForeignNote> entries, IFormat format)
    {
        static string? Dated(string? date) =>
            date is { Length: >= 19 }
            && date[..19].Replace('T', ' ') is string plain
            && Moment.Seconds(plain) is not null
                ? plain
                : null;
        return
        [
            .. entries
                .Select(entry => entry with { Note = entry.Note with { Date = Dated(entry.Note.Date) } })
                .OrderBy(entry => format.Kind == FormatKind.History ? entry.Note.Date : null, StringComparer.Ordinal),
        ];
    }

    private IFormat Sniff(Source source, FileStatus? status)
    {
        // A database may be far larger than anything that is read whole.
        byte[] start = status?.Kind == FileKind.Regular ? new byte[64] : source.Bytes;
        using (OpenFile? file = status?.Kind == FileKind.Regular ? OpenFile.Open(source.Path) : null)
        {
            file?.ReadAt(0, start);
        }

        return Array.Find(formats, format => format.HasMagic(start)) ?? formats[^1];
    }

    private void ReadDirectory(BytePath directory, IFormat? chosen)
    {
        IFormat[] wanted =
            chosen is null
                ? Array.FindAll(formats, format => format.Kind == FormatKind.Sidecar || format is FinderAttribute)
            : chosen.Kind is FormatKind.Sidecar or FormatKind.Inside ? [chosen]
            : throw new Failure(directory, $"is a directory; --format {chosen.Name} reads a file");
        TreeWalker walker = new()
        {
            Enter = entry => Recursive || (entry.Depth == 1 && entry.Path.NameText == AppleDouble.ArchiveFolder),
        };
        List<(BytePath Path, IFormat Format)> sidecars = [];
        foreach (TreeEntry entry in walker.Walk(directory))
        {
            reporter.Attempt(() =>
            {
                foreach (IFormat format in entry.Failure is { } failure ? throw failure : wanted)
                {
                    if (format.Kind == FormatKind.Inside)
                    {
                        Take(new Source(entry.Path, entry.Path.Parent, names, Encoding), format, entry.Path);
                    }
                    else if (entry.Kind == FileKind.Regular && format.HasName(entry.Path.NameText))
                    {
                        sidecars.Add((entry.Path, format));
                    }
                }
            });
        }

        // Where sources disagree the first wins, so their order must not depend on the filesystem's.
        foreach (
            (BytePath path, IFormat format) in sidecars.OrderBy(
                item => $"{Array.IndexOf(formats, item.Format)}{item.Path}",
                StringComparer.Ordinal
            )
        )
        {
            BytePath described = Described(path.Parent, format);
            reporter.Attempt(() => Take(new Source(path, described, names, Encoding), format, described));
        }
    }

    private void Take(Source source, IFormat format, BytePath limit)
    {
        List<(Offer Offer, bool Exact)> found = [];
        foreach (IGrouping<string, ForeignNote> entries in format.Read(source).GroupBy(entry => entry.Name))
        {
            // What a program wrote has its case right; a file in another case is another file.
            BytePath? path = names.Find(source.Directory, entries.Key, ignoreCase: format.Kind != FormatKind.History);
            BytePath literal = source.Directory.Combine(new BytePath(entries.Key.Replace("\0", "")));
            LocatedFile? file = path is null ? null : locator.Locate(path);
            if (!(file?.Key ?? literal.Normalize()).IsWithin(limit))
            {
                Refused++;
                string hint = format.Kind is FormatKind.Table or FormatKind.History ? "; --root widens that" : "";
                reporter.Fail(source.Broken($"{entries.Key}: refused: it is outside {limit}{hint}"));
            }
            else if (file is null)
            {
                Unmatched++;
                reporter.Warn($"{source.Path}: {entries.Key}: no such file");
            }
            else
            {
                if (Canonical.Form(path!.NameText) != Canonical.Form(literal.NameText))
                {
                    reporter.Warn($"{source.Path}: {entries.Key}: taken to mean {path.NameText}");
                }

                found.Add((new Offer(file, InOrder(entries, format), format, source.Path), path == literal));
            }
        }

        Offers.AddRange([
            .. found.Where(item => item.Exact).Select(item => item.Offer),
            .. found.Where(item => !item.Exact).Select(item => item.Offer),
        ]);
    }
}
