using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Files;

/// <summary>One directory and its entries, in the order of their names.</summary>
/// <param name="Unsorted">From <see cref="ReadUnsorted"/>.</param>
internal sealed record DirectoryListing(LocatedFile Directory, List<TreeEntry> Unsorted)
{
    public bool IsInNaturalOrder { get; init; }

    /// <summary>Sorted on first use, by code point unless <see cref="IsInNaturalOrder"/>.</summary>
    public TreeEntry[] Entries => field ??= Sorted(Unsorted, IsInNaturalOrder);

    /// <summary>A directory's entries, in code point order or in <see cref="NaturalOrder"/>.</summary>
    public static List<TreeEntry> Read(BytePath directory, bool hidden = true, bool naturally = false) =>
        [.. Sorted(ReadUnsorted(directory, hidden), naturally)];

    public static List<TreeEntry> ReadUnsorted(BytePath directory, bool hidden = true)
    {
        using DirectoryReader reader = DirectoryReader.TryOpen(directory, follow: true, out OsError error)
            ?? throw new Failure(directory, error);
        List<TreeEntry> entries = [];
        while (reader.Next(out ReadOnlySpan<byte> name, out FileKind kind))
        {
            if (hidden || name[0] != '.')
            {
                // Some filesystems do not tell the kind.
                BytePath path = directory.Join(name);
                entries.Add(
                    new TreeEntry(path, kind != FileKind.Unknown ? kind : FileSystem.Find(path)?.Kind ?? kind, Depth: 1)
                    {
                        Inode = reader.Inode,
                    }
                );
            }
        }

        return reader.Error.Failed ? throw new Failure(directory, reader.Error) : entries;
    }

    private static TreeEntry[] Sorted(List<TreeEntry> entries, bool naturally)
    {
        TreeEntry[] sorted = [.. entries];
        BytePath[] keys = Array.ConvertAll(sorted, entry =>
            naturally ? NaturalOrder.KeyOf(entry.Path.Name) : entry.Path
        );
        keys.AsSpan().Sort(sorted.AsSpan(), (left, right) => left.CompareTo(right));
        return sorted;
    }

    /// <summary>The directories of a tree, in the order of <c>ls -R</c>. No symlink is followed.</summary>
    /// <param name="read">Reads the entries of one directory. Its failure is reported, and the walk goes on.</param>
    /// <param name="enters">Whether to go into a directory beneath the root.</param>
    public static IEnumerable<DirectoryListing> Walk(
        LocatedFile root,
        Func<BytePath, List<TreeEntry>> read,
        Func<LocatedFile, bool> enters,
        IReporter reporter,
        bool naturally = false
    )
    {
        Stack<LocatedFile> directories = new([root]);
        while (directories.TryPop(out LocatedFile? directory))
        {
            List<TreeEntry> entries = [];
            if (reporter.Attempt(() => entries = read(directory.Path)))
            {
                yield return new DirectoryListing(directory, entries) { IsInNaturalOrder = naturally };
            }

            foreach (
                TreeEntry entry in Sorted(entries.FindAll(entry => entry.Kind == FileKind.Directory), naturally)
                    .Reverse()
            )
            {
                if (
                    FileSystem.Find(entry.Path) is { IsDirectory: true } status
                    && directory.Child(entry.Path, status) is var child
                    && enters(child)
                )
                {
                    directories.Push(child);
                }
            }
        }
    }

    /// <summary>What a directory holds, or nothing if it cannot be read.</summary>
    public static List<TreeEntry> Children(BytePath directory)
    {
        List<TreeEntry> entries = [];
        Failure.Of(() => entries = Read(directory));
        return entries;
    }
}
