using Dirnotes.Xattr.Interop;

namespace Dirnotes.Xattr;

/// <summary>
/// One get, set or remove, to be run by <see cref="XattrFile.Apply"/> or <see cref="XattrFile.ApplyAll"/>.
/// </summary>
public sealed class XattrOperation
{
    private readonly Verb verb;
    private readonly ReadOnlyMemory<byte> value;
    private readonly XattrSetMode mode;

    private XattrOperation(Verb verb, XattrName name, ReadOnlyMemory<byte> value = default, XattrSetMode mode = default)
    {
        ArgumentNullException.ThrowIfNull(name);
        this.verb = verb;
        this.value = value;
        this.mode = mode;
        Name = name;
    }

    private enum Verb
    {
        Get,
        Set,
        Remove,
    }

    /// <summary>The attribute that the operation concerns.</summary>
    public XattrName Name { get; }

    /// <summary>Reads an attribute into <see cref="XattrResult.Value"/>.</summary>
    public static XattrOperation Get(XattrName name) => new(Verb.Get, name);

    /// <summary>Writes an attribute.</summary>
    public static XattrOperation Set(
        XattrName name,
        ReadOnlyMemory<byte> value,
        XattrSetMode mode = XattrSetMode.CreateOrReplace
    ) => new(Verb.Set, name, value, mode);

    /// <summary>Removes an attribute.</summary>
    public static XattrOperation Remove(XattrName name) => new(Verb.Remove, name);

    internal XattrResult Run(IBackend backend, Target target) =>
        verb switch
        {
            Verb.Get => new XattrResult(backend.Get(target, Name, out byte[] read), read),
            Verb.Set => new XattrResult(backend.Set(target, Name, value.Span, mode)),
            _ => new XattrResult(backend.Remove(target, Name)),
        };
}
