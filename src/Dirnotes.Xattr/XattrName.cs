namespace Dirnotes.Xattr;

/// <summary>
/// An attribute's full name, such as <c>user.mime_type</c>. Names are bytes. In a string, a byte that is not
/// UTF-8 appears as the lone surrogate U+DC00 + byte, so every name survives the trip through a string.
/// </summary>
public sealed class XattrName : IEquatable<XattrName>
{
    private readonly byte[] terminated;

    /// <summary>Makes a name from its bytes, prefix included.</summary>
    /// <exception cref="ArgumentException">The name holds a NUL.</exception>
    public XattrName(ReadOnlySpan<byte> name)
    {
        terminated = name.Contains((byte)0)
            ? throw new ArgumentException("An attribute name cannot hold a NUL.", nameof(name))
            : [.. name, 0];
    }

    /// <summary>Makes a name from its text, prefix included.</summary>
    /// <exception cref="ArgumentException">The name holds a NUL.</exception>
    public XattrName(string name)
        : this(LosslessUtf8.Encode(name ?? throw new ArgumentNullException(nameof(name)))) { }

    /// <summary>Makes a name by putting a namespace's prefix before <paramref name="localName"/>.</summary>
    /// <exception cref="ArgumentException">The name holds a NUL.</exception>
    public XattrName(XattrNamespace space, string localName)
        : this([
            .. Prefix(space),
            .. LosslessUtf8.Encode(localName ?? throw new ArgumentNullException(nameof(localName))),
        ]) { }

    /// <summary>The full name as the system stores it.</summary>
    public ReadOnlySpan<byte> Bytes => terminated.AsSpan(..^1);

    /// <summary>The namespace that the name begins with, or null when it begins with none of the four.</summary>
    public XattrNamespace? Namespace
    {
        get
        {
            for (XattrNamespace space = XattrNamespace.User; space <= XattrNamespace.Security; space++)
            {
                if (Bytes.StartsWith(Prefix(space)))
                {
                    return space;
                }
            }

            return null;
        }
    }

    /// <summary>The name without the prefix of its <see cref="Namespace"/>.</summary>
    public string LocalName => LosslessUtf8.Decode(Namespace is { } space ? Bytes[Prefix(space).Length..] : Bytes);

    internal ReadOnlySpan<byte> Terminated => terminated;

    /// <summary>Lets a string stand wherever a name is wanted.</summary>
    public static implicit operator XattrName(string name) => new(name);

    /// <summary>Whether two names are the same bytes.</summary>
    public static bool operator ==(XattrName? left, XattrName? right) => left?.Equals(right) ?? right is null;

    /// <summary>Whether two names are different bytes.</summary>
    public static bool operator !=(XattrName? left, XattrName? right) => !(left == right);

    /// <inheritdoc/>
    public bool Equals(XattrName? other) => other is not null && Bytes.SequenceEqual(other.Bytes);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as XattrName);

    /// <inheritdoc/>
    public override int GetHashCode()
    {
        HashCode hash = default;
        hash.AddBytes(terminated);
        return hash.ToHashCode();
    }

    /// <summary>The full name as text.</summary>
    public override string ToString() => LosslessUtf8.Decode(Bytes);

    private static ReadOnlySpan<byte> Prefix(XattrNamespace space) =>
        space switch
        {
            XattrNamespace.User => "user."u8,
            XattrNamespace.System => "system."u8,
            XattrNamespace.Trusted => "trusted."u8,
            XattrNamespace.Security => "security."u8,
            _ => throw new ArgumentOutOfRangeException(nameof(space)),
        };
}
