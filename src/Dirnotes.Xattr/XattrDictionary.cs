using System.Collections;
using System.Diagnostics.CodeAnalysis;

namespace Dirnotes.Xattr;

/// <summary>A file's attributes as a dictionary. It is a view: every member reads or writes the file.</summary>
public sealed class XattrDictionary : IDictionary<string, byte[]>, IReadOnlyDictionary<string, byte[]>
{
    private readonly XattrFile file;
    private readonly XattrNamespace? space;

    internal XattrDictionary(XattrFile file, XattrNamespace? space)
    {
        this.file = file;
        this.space = space;
    }

    /// <summary>How many attributes there are.</summary>
    public int Count => Names.Count();

    /// <summary>The names at this moment.</summary>
    public ICollection<string> Keys => Names.Select(KeyOf).ToList().AsReadOnly();

    /// <summary>The values at this moment.</summary>
    public ICollection<byte[]> Values => Copy().Values;

    IEnumerable<string> IReadOnlyDictionary<string, byte[]>.Keys => Keys;

    IEnumerable<byte[]> IReadOnlyDictionary<string, byte[]>.Values => Values;

    bool ICollection<KeyValuePair<string, byte[]>>.IsReadOnly => false;

    private IEnumerable<XattrName> Names => file.List().Where(name => space is null || name.Namespace == space);

    /// <summary>Reads or writes one attribute.</summary>
    /// <exception cref="KeyNotFoundException">The attribute to read does not exist.</exception>
    public byte[] this[string key]
    {
        get =>
            TryGetValue(key, out byte[]? value)
                ? value
                : throw new KeyNotFoundException($"{file.Path}: {NameOf(key)}: No such attribute");
        set => file.Set(NameOf(key), value ?? throw new ArgumentNullException(nameof(value)));
    }

    /// <summary>Whether the attribute exists.</summary>
    public bool ContainsKey(string key) => file.Contains(NameOf(key));

    /// <summary>Reads an attribute, and returns false when there is none.</summary>
    public bool TryGetValue(string key, [MaybeNullWhen(false)] out byte[] value) => file.TryGet(NameOf(key), out value);

    /// <summary>Writes an attribute that must be new.</summary>
    /// <exception cref="ArgumentException">The attribute exists.</exception>
    public void Add(string key, byte[] value)
    {
        if (!TryAdd(key, value))
        {
            throw new ArgumentException($"{file.Path}: {NameOf(key)}: Attribute already exists", nameof(key));
        }
    }

    /// <summary>Writes an attribute unless it exists, and returns whether it did.</summary>
    public bool TryAdd(string key, byte[] value)
    {
        ArgumentNullException.ThrowIfNull(value);
        XattrName name = NameOf(key);
        XattrResult result = file.Apply(XattrOperation.Set(name, value, XattrSetMode.CreateOnly));
        return result.Succeeded
            || (result.Error == XattrError.Exists ? false : throw new XattrException(result, file.Path, name));
    }

    /// <summary>The attribute's value, after writing <paramref name="value"/> if it had none.</summary>
    public byte[] GetOrAdd(string key, byte[] value)
    {
        // Another process may add or remove it between the two calls.
        while (true)
        {
            if (TryGetValue(key, out byte[]? existing))
            {
                return existing;
            }

            if (TryAdd(key, value))
            {
                return value;
            }
        }
    }

    /// <summary>Writes each pair, and leaves other attributes alone.</summary>
    public void Update(IEnumerable<KeyValuePair<string, byte[]>> pairs)
    {
        ArgumentNullException.ThrowIfNull(pairs);
        foreach ((string key, byte[] value) in pairs)
        {
            this[key] = value;
        }
    }

    /// <summary>Removes an attribute, and returns false when there was none.</summary>
    public bool Remove(string key) => file.TryRemove(NameOf(key));

    /// <summary>Removes every attribute in this view.</summary>
    public void Clear()
    {
        foreach (XattrName name in Names)
        {
            file.TryRemove(name);
        }
    }

    /// <summary>
    /// A snapshot that is no longer tied to the file. An attribute that vanishes meanwhile is left out.
    /// </summary>
    public Dictionary<string, byte[]> Copy()
    {
        Dictionary<string, byte[]> copy = [];
        foreach (XattrName name in Names)
        {
            if (file.TryGet(name, out byte[]? value))
            {
                copy[KeyOf(name)] = value;
            }
        }

        return copy;
    }

    /// <summary>Enumerates a snapshot, so the file may be changed meanwhile.</summary>
    public IEnumerator<KeyValuePair<string, byte[]>> GetEnumerator() => Copy().GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    void ICollection<KeyValuePair<string, byte[]>>.Add(KeyValuePair<string, byte[]> item) => Add(item.Key, item.Value);

    bool ICollection<KeyValuePair<string, byte[]>>.Contains(KeyValuePair<string, byte[]> item) => Holds(item);

    bool ICollection<KeyValuePair<string, byte[]>>.Remove(KeyValuePair<string, byte[]> item) =>
        Holds(item) && Remove(item.Key);

    void ICollection<KeyValuePair<string, byte[]>>.CopyTo(KeyValuePair<string, byte[]>[] array, int arrayIndex) =>
        ((ICollection<KeyValuePair<string, byte[]>>)Copy()).CopyTo(array, arrayIndex);

    private bool Holds(KeyValuePair<string, byte[]> item) =>
        TryGetValue(item.Key, out byte[]? value) && value.AsSpan().SequenceEqual(item.Value);

    private XattrName NameOf(string key) => space is { } known ? new XattrName(known, key) : new XattrName(key);

    private string KeyOf(XattrName name) => space is null ? name.ToString() : name.LocalName;
}
