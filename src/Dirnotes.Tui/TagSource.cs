using Dirnotes.Browsing;

namespace Dirnotes.Tui;

internal static class TagSource
{
    /// <summary>
    /// The tags to complete. The terminal browser runs jobs synchronously, so the list is filled when <c>WithTags</c>
    /// returns.
    /// </summary>
    public static List<string> KnownTags(this Desk desk)
    {
        List<string> known = [];
        desk.WithTags(tags => known = tags);
        return known;
    }
}
