using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Files;

internal static class AttributeCopy
{
    /// <summary>Copies every attribute that it can, and returns the first refusal, as the name and the cause.</summary>
    public static string? All(BytePath from, BytePath to)
    {
        XattrFile source = from.Attributes();
        XattrFile destination = to.Attributes();
        source.TryList(out IReadOnlyList<XattrName> names);
        string? refusal = null;

        // An access list can take away the write permission that the other attributes need, so it goes last.
        foreach (XattrName name in names.OrderBy(name => name.Namespace == XattrNamespace.System))
        {
            XattrResult result = source.Apply(XattrOperation.Get(name));
            result = result.Value is { } value ? destination.Apply(XattrOperation.Set(name, value)) : result;
            if (!result.Succeeded && result.Error != XattrError.Missing && name.Namespace != XattrNamespace.Security)
            {
                refusal ??= $"{name}: {result.Message}";
            }
        }

        return refusal;
    }
}
