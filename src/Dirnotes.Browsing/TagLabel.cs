using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;

namespace Dirnotes.Browsing;

internal static class TagLabel
{
    /// <summary>Tags as a person sees them, escaped: <c>#paid #tax/2025</c>. Empty for none.</summary>
    public static string Of(Note? tags) => tags is null ? "" : TerminalText.Escape($"#{tags.Text.Replace(",", " #")}");
}
