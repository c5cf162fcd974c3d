using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.InteropServices;
using Dirnotes.Core.Basics.Interop;
using Dirnotes.Core.Basics.Text;
using Dirnotes.Core.Basics.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Basics.Files;

/// <summary>
/// One directory's names and kinds, in code point order. They lie packed in one buffer: as objects, a hundred
/// thousand of them would cost more to sort and to keep than to read.
/// </summary>
internal sealed class DirectoryListing
{
    private const int KeySize = sizeof(ulong);
    private const int Head = sizeof(ulong) + sizeof(FileKind);

    private readonly BytePath directory;

    /// <summary>For each entry its inode, its kind, its name, and enough NULs to end it and to fill its last sort key.</summary>
    private ArrayBufferWriter<byte> packed = new();
    private readonly List<int> names = [];

    public DirectoryListing(BytePath directory)
        : this(directory, isSorted: true) { }

    private DirectoryListing(BytePath directory, bool isSorted)
    {
        this.directory = directory;
        using DirectoryReader reader = DirectoryReader.TryOpen(directory, follow: true, out OsError error)
            ?? throw new Failure(directory, error);
        while (reader.Next(out ReadOnlySpan<byte> name, out FileKind kind))
        {
            // Some filesystems do not tell the kind.
            Add(
                kind != FileKind.Unknown ? kind : FileSystem.Find(directory.Join(name))?.Kind ?? kind,
                reader.Inode,
                name
            );
        }

        if (reader.Error.Failed)
        {
            throw new Failure(directory, reader.Error);
        }

        if (isSorted)
        {
            Sort();
        }
    }

    public int Count => names.Count;

    /// <summary>For a caller that has other work to do beside <see cref="Sort()"/>.</summary>
    public static DirectoryListing Unsorted(BytePath directory) => new(directory, isSorted: false);

    public void Sort()
    {
        Sort(packed.WrittenSpan, CollectionsMarshal.AsSpan(names), new ulong[names.Count]);
        Repack();
    }

    /// <summary>Sorts by <see cref="NaturalOrder"/>, and names that it holds equal by code point.</summary>
    public void SortNaturally()
    {
        // Each key is followed by its name, and has before it where that name's entry lies.
        ArrayBufferWriter<byte> keyed = new(Math.Max(1, 2 * packed.WrittenCount));
        for (int i = 0; i < names.Count; i++)
        {
            ReadOnlySpan<byte> name = NameAt(i);
            Span<byte> room = keyed.GetSpan(sizeof(int) + NaturalOrder.LongestKey(name) + name.Length + KeySize + 1);
            MemoryMarshal.Write(room, names[i]);
            int end = sizeof(int) + NaturalOrder.WriteKey(name, room[sizeof(int)..]);
            room[end++] = 1;
            name.CopyTo(room[end..]);
            room.Slice(end + name.Length, KeySize).Clear();
            names[i] = keyed.WrittenCount + sizeof(int);
            keyed.Advance(end + name.Length + KeySize);
        }

        Sort(keyed.WrittenSpan, CollectionsMarshal.AsSpan(names), new ulong[names.Count]);
        for (int i = 0; i < names.Count; i++)
        {
            names[i] = MemoryMarshal.Read<int>(keyed.WrittenSpan[(names[i] - sizeof(int))..]);
        }

        Repack();
    }

    public FileKind KindAt(int index) => (FileKind)packed.WrittenSpan[names[index] - 1];

    public ulong InodeAt(int index) => MemoryMarshal.Read<ulong>(packed.WrittenSpan[(names[index] - Head)..]);

    /// <summary>As the database stores them, and in its order.</summary>
    public long[] SortedInodes()
    {
        // Turning the sign bit makes signed numbers sort as unsigned ones.
        const ulong Sign = 1UL << 63;
        ulong[] keys = new ulong[Count];
        for (int i = 0; i < Count; i++)
        {
            keys[i] = InodeAt(i) ^ Sign;
        }

        RadixSort.Sort(keys, new int[Count]);
        return Array.ConvertAll(keys, key => (long)(key ^ Sign));
    }

    public bool IsHiddenAt(int index) => packed.WrittenSpan[names[index]] == '.';

    public ReadOnlySpan<byte> NameAt(int index)
    {
        ReadOnlySpan<byte> rest = packed.WrittenSpan[names[index]..];
        return rest[..rest.IndexOf((byte)0)];
    }

    public BytePath PathAt(int index) => directory.Join(NameAt(index));

    public IEnumerable<TreeEntry> Entries(bool hidden = true)
    {
        for (int i = 0; i < Count; i++)
        {
            if (hidden || !IsHiddenAt(i))
            {
                yield return new TreeEntry(PathAt(i), KindAt(i), Depth: 1) { Inode = InodeAt(i) };
            }
        }
    }

    /// <summary>Sorts by eight bytes taken as a number, then each run of equals by the next eight.</summary>
    private static void Sort(ReadOnlySpan<byte> packed, Span<int> names, Span<ulong> keys)
    {
        for (int i = 0; i < names.Length; i++)
        {
            keys[i] = BinaryPrimitives.ReadUInt64BigEndian(packed[names[i]..]);
        }

        RadixSort.Sort(keys, names);
        for (int first = 0, end = 0; first < keys.Length; first = end)
        {
            while (end < keys.Length && keys[end] == keys[first])
            {
                end++;
            }

            // A directory that changes while it is read can give a name twice, and a NUL ends both.
            if (end - first > 1 && (byte)keys[first] != 0)
            {
                Sort(packed[KeySize..], names[first..end], keys[first..end]);
            }
        }
    }

    /// <summary>Lays the entries out in their new order, so that whoever goes through them reads straight on.</summary>
    private void Repack()
    {
        ReadOnlySpan<byte> before = packed.WrittenSpan;
        packed = new ArrayBufferWriter<byte>(Math.Max(1, before.Length));
        foreach (ref int name in CollectionsMarshal.AsSpan(names))
        {
            ReadOnlySpan<byte> entry = before.Slice(name - Head, SizeFor(before[name..].IndexOf((byte)0)));
            name = packed.WrittenCount + Head;
            packed.Write(entry);
        }
    }

    private static int SizeFor(int nameLength) => Head + nameLength + KeySize - (nameLength % KeySize);

    private void Add(FileKind kind, ulong inode, ReadOnlySpan<byte> name)
    {
        int size = SizeFor(name.Length);
        Span<byte> room = packed.GetSpan(size)[..size];
        room.Clear();
        MemoryMarshal.Write(room, inode);
        room[Head - 1] = (byte)kind;
        name.CopyTo(room[Head..]);
        names.Add(packed.WrittenCount + Head);
        packed.Advance(size);
    }
}
