using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Values;

/// <summary>A path as the kernel knows it: any bytes but NUL. Nothing here touches the disk.</summary>
internal sealed class BytePath : IEquatable<BytePath>, IComparable<BytePath>
{
    private const byte Slash = (byte)'/';

    private readonly byte[] terminated;

    public BytePath(ReadOnlySpan<byte> bytes) => terminated = [.. bytes, 0];

    public BytePath(string text)
        : this(LosslessUtf8.Encode(text)) { }

    private BytePath(ReadOnlySpan<byte> first, ReadOnlySpan<byte> second, ReadOnlySpan<byte> third) =>
        terminated = [.. first, .. second, .. third, 0];

    public static BytePath Current => new("."u8);

    public static BytePath Root => new("/"u8);

    public ReadOnlySpan<byte> Bytes => new(terminated, 0, terminated.Length - 1);

    public ReadOnlySpan<byte> Terminated => terminated;

    public bool IsAbsolute => terminated[0] == Slash;

    public bool IsRoot => Trimmed.SequenceEqual("/"u8);

    /// <summary>The last component, as basename(1) gives it.</summary>
    public ReadOnlySpan<byte> Name => Trimmed is { Length: > 1 } path ? path[(path.LastIndexOf(Slash) + 1)..] : Trimmed;

    public string NameText => LosslessUtf8.Decode(Name);

    /// <summary>Whether the last component is <c>.</c> or <c>..</c>.</summary>
    public bool EndsInDots => Name is [(byte)'.'] or [(byte)'.', (byte)'.'];

    /// <summary>Everything before the last component, as dirname(1) gives it.</summary>
    public BytePath Parent =>
        Trimmed.LastIndexOf(Slash) is int slash and >= 0 ? new(Trim(Trimmed[..(slash + 1)])) : Current;

    private ReadOnlySpan<byte> Trimmed => Trim(Bytes);

    public static bool operator ==(BytePath? left, BytePath? right) => left?.Equals(right) ?? right is null;

    public static bool operator !=(BytePath? left, BytePath? right) => !(left == right);

    public BytePath Join(ReadOnlySpan<byte> name) => new(Bytes, Bytes.IsEmpty || Bytes[^1] == Slash ? [] : "/"u8, name);

    public BytePath Join(string name) => Join(LosslessUtf8.Encode(name));

    /// <summary>
    /// Joins with a slash even after a slash, so that a path can be printed back exactly as it was typed.
    /// </summary>
    public BytePath JoinVerbatim(ReadOnlySpan<byte> name) => new(Bytes, "/"u8, name);

    /// <summary>Joins <paramref name="other"/> to this directory. An absolute path is returned unchanged.</summary>
    public BytePath Combine(BytePath other) => other.IsAbsolute ? other : Join(other.Bytes);

    public BytePath WithSuffix(string suffix) => new(Bytes, LosslessUtf8.Encode(suffix), []);

    /// <summary>Whether this is <paramref name="directory"/> or beneath it. Both paths must be normalized.</summary>
    public bool IsWithin(BytePath directory) =>
        Bytes.StartsWith(directory.Bytes) && (directory.IsRoot || terminated[directory.Bytes.Length] is 0 or Slash);

    /// <summary>Whether either is within the other.</summary>
    public bool Overlaps(BytePath other) => IsWithin(other) || other.IsWithin(this);

    public bool IsChildOf(BytePath directory) =>
        IsWithin(directory) && Beneath(directory) is { IsEmpty: false } name && !name.Contains(Slash);

    /// <summary>
    /// The part of this path that follows a directory which contains it. Empty when this path is the directory itself.
    /// </summary>
    public ReadOnlySpan<byte> Beneath(BytePath directory) => Bytes[directory.Bytes.Length..].TrimStart(Slash);

    /// <summary>
    /// This path relative to a directory that contains it. A path outside the directory is returned unchanged.
    /// </summary>
    public BytePath SeenFrom(BytePath? directory) =>
        directory is null || !IsWithin(directory) ? this
        : this == directory ? Current
        : new(Beneath(directory));

    /// <summary>
    /// Like <see cref="SeenFrom"/>, but goes up with <c>..</c> for a path outside the directory. Both paths must be
    /// absolute and normalized.
    /// </summary>
    public BytePath RelativeTo(BytePath directory) =>
        IsWithin(directory) ? SeenFrom(directory) : new BytePath(".."u8).Combine(RelativeTo(directory.Parent));

    /// <summary>
    /// Replaces the leading directory <paramref name="from"/> with <paramref name="to"/>. This path must be within
    /// <paramref name="from"/>.
    /// </summary>
    public BytePath Rebase(BytePath from, BytePath to) => Beneath(from).IsEmpty ? to : to.Join(Beneath(from));

    /// <summary>
    /// An absolute path without <c>.</c>, <c>..</c> and doubled or final slashes. Symlinks are not consulted.
    /// </summary>
    public BytePath Normalize()
    {
        BytePath normal = Root;
        foreach (Range part in Bytes.Split(Slash))
        {
            normal = Bytes[part] switch
            {
                [] or [(byte)'.'] => normal,
                [(byte)'.', (byte)'.'] => normal.Parent,
                var name => normal.Join(name),
            };
        }

        return normal;
    }

    public XattrFile Attributes(bool followSymlinks = false) => new(new Target(null, terminated, followSymlinks));

    public bool Equals(BytePath? other) =>
        ReferenceEquals(this, other) || (other is not null && Bytes.SequenceEqual(other.Bytes));

    public override bool Equals(object? obj) => Equals(obj as BytePath);

    public override int GetHashCode()
    {
        HashCode hash = default;
        hash.AddBytes(terminated);
        return hash.ToHashCode();
    }

    /// <summary>Byte order, which for UTF-8 is code point order.</summary>
    public int CompareTo(BytePath? other) =>
        other is null ? 1 : terminated.AsSpan().SequenceCompareTo(other.terminated);

    public override string ToString() => LosslessUtf8.Decode(Bytes);

    private static ReadOnlySpan<byte> Trim(ReadOnlySpan<byte> path) =>
        path is [.., Slash] ? path[..Math.Max(1, path.TrimEnd(Slash).Length)] : path;
}
