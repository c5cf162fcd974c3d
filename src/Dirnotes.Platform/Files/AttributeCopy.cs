using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Files;

/// <param name="Name">Null when the attributes could not even be listed.</param>
internal sealed record AttributeRefusal(XattrName? Name, XattrResult Result)
{
    /// <summary>
    /// Whether the destination does not support such attributes, so that trying again would be no use.
    /// </summary>
    public bool IsUnsupported => Result.Error == XattrError.Unsupported;

    public override string ToString() => Name is null ? Result.Message : $"{Name}: {Result.Message}";
}

internal static class AttributeCopy
{
    private static readonly XattrName[] AccessLists = ["system.posix_acl_access", "system.posix_acl_default"];

    /// <summary>Copies every attribute that it can, and returns what it could not.</summary>
    public static List<AttributeRefusal> All(BytePath from, BytePath to)
    {
        XattrFile source = from.Attributes();
        XattrFile destination = to.Attributes();
        XattrResult listed = source.TryList(out IReadOnlyList<XattrName> names);
        List<AttributeRefusal> refusals = listed.Succeeded || HasNone(from, listed) ? [] : [new(null, listed)];

        // An ACL can take away the write permission that setting the other attributes needs, so ACLs are copied last.
        foreach (XattrName name in names.OrderBy(name => name.Namespace == XattrNamespace.System))
        {
            XattrResult result = source.Apply(XattrOperation.Get(name));
            result = result.Value is { } value ? destination.Apply(XattrOperation.Set(name, value)) : result;
            if (!result.Succeeded && result.Error != XattrError.Missing && name.Namespace != XattrNamespace.Security)
            {
                refusals.Add(new AttributeRefusal(name, result));
            }
        }

        // A new file inherits its directory's default ACL, which could give access to people whom the source keeps out.
        // So an ACL that the source lacks is removed from the copy.
        foreach (XattrName inherited in AccessLists.Where(list => !names.Contains(list)))
        {
            destination.Apply(XattrOperation.Remove(inherited));
        }

        return refusals;
    }

    /// <summary>
    /// Some FUSE filesystems, such as <c>rclone mount</c>, say that they have no attributes with an I/O error.
    /// </summary>
    private static bool HasNone(BytePath file, XattrResult listed)
    {
        const int InputOutputError = 5;
        return listed.Error == XattrError.Unsupported
            || (listed.Errno == InputOutputError && !IPlatform.Current.HasInodes(file.Parent));
    }
}
