using Dirnotes.Core.Browsing;

namespace Dirnotes.Tui;

internal static class TagSource
{
    /// <summary>The tags to complete. In a terminal, a job has ended by the time that it has been started.</summary>
    public static List<string> KnownTags(this Desk desk)
    {
        List<string> known = [];
        desk.WithTags(tags => known = tags);
        return known;
    }
}
