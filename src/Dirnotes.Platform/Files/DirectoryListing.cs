using System.Runtime.InteropServices;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Files;

/// <summary>One directory's names, kinds and inodes, by position. It is read in the filesystem's order.</summary>
internal sealed class DirectoryListing
{
    /// <summary>
    /// The most bytes to reserve for names in advance. A directory's size is only a hint: it means little on some
    /// filesystems, and never shrinks on others.
    /// </summary>
    private const int MostRoom = 8 << 20;

    private readonly BytePath directory;
    private readonly PackedNames names;
    private readonly List<FileKind> kinds = [];
    private readonly List<ulong> inodes = [];

    /// <param name="size">
    /// The directory's own size, if the caller has it. It is used to estimate the space that the names take.
    /// </param>
    public DirectoryListing(BytePath directory, long size = 0)
    {
        this.directory = directory;
        names = new PackedNames((int)Math.Clamp(size, 0, MostRoom));
        using DirectoryReader reader = DirectoryReader.TryOpen(directory, follow: true, out OsError error)
            ?? throw new Failure(directory, error);
        while (reader.Next(out ReadOnlySpan<byte> name, out FileKind kind))
        {
            names.Add(name);
            inodes.Add(reader.Inode);

            // Some filesystems do not tell the kind.
            kinds.Add(kind != FileKind.Unknown ? kind : FileSystem.Find(directory.Join(name))?.Kind ?? kind);
        }

        if (reader.Error.Failed)
        {
            throw new Failure(directory, reader.Error);
        }
    }

    private DirectoryListing(DirectoryListing source, int[] order)
    {
        directory = source.directory;
        names = source.names.In(order);
        (kinds.Capacity, inodes.Capacity) = (order.Length, order.Length);
        foreach (int position in order)
        {
            kinds.Add(source.kinds[position]);
            inodes.Add(source.inodes[position]);
        }
    }

    public int Count => names.Count;

    public ReadOnlySpan<ulong> Inodes => CollectionsMarshal.AsSpan(inodes);

    public ReadOnlySpan<byte> NameAt(int position) => names[position];

    public BytePath PathAt(int position) => directory.Join(names[position]);

    public FileKind KindAt(int position) => kinds[position];

    public bool IsHiddenAt(int position) => names[position][0] == '.';

    /// <summary>In code point order.</summary>
    public IEnumerable<TreeEntry> Entries(bool hidden = true)
    {
        foreach (int position in Order())
        {
            if (hidden || !IsHiddenAt(position))
            {
                yield return new TreeEntry(PathAt(position), KindAt(position), Depth: 1) { Inode = inodes[position] };
            }
        }
    }

    /// <summary>The positions in code point order.</summary>
    public int[] Order() => names.Order();

    /// <summary>The positions sorted by <see cref="NaturalOrder"/>, with ties broken by code point.</summary>
    public int[] OrderNaturally()
    {
        PackedNames keys = new(2 * names.Size);
        byte[] key = [];
        for (int i = 0; i < Count; i++)
        {
            ReadOnlySpan<byte> name = names[i];
            int longest = NaturalOrder.LongestKey(name) + 1 + name.Length;
            key = key.Length < longest ? new byte[longest] : key;

            int end = NaturalOrder.WriteKey(name, key);
            key[end++] = 1;
            name.CopyTo(key.AsSpan(end));
            keys.Add(key.AsSpan(0, end + name.Length));
        }

        return keys.Order();
    }

    /// <summary>
    /// A copy with its names stored in the given order, so that iterating in that order reads memory sequentially.
    /// </summary>
    public DirectoryListing In(int[] order) => new(this, order);
}
