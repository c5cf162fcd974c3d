using Dirnotes.Core.Values;
using Dirnotes.Platform.Text;

namespace Dirnotes.Search;

internal static class TagLabel
{
    /// <summary>Tags as a person sees them, escaped: <c>#paid #tax/2025</c>. Empty for none.</summary>
    public static string Of(Note? tags) => TerminalText.Escape(Unescaped(tags));

    /// <summary>Words are searched for in this, so that <c>#paid</c> finds the tag <c>paid</c>.</summary>
    public static string Unescaped(Note? tags) => tags is null ? "" : $"#{tags.Text.Replace(",", " #")}";
}
