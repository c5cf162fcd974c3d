namespace Dirnotes.Browsing;

/// <summary>A row shows each tag whole or not at all, and counts the rest, as in <c>+2</c>.</summary>
internal static class TagRoom
{
    /// <summary>How many of the first tags fit. All widths are in one unit, cells or pixels.</summary>
    public static int HowManyFit(List<int> widths, int room, int widthOfCount)
    {
        if (widths.Sum() <= room)
        {
            return widths.Count;
        }

        int left = room - widthOfCount;
        int shown = 0;
        while (shown < widths.Count && widths[shown] <= left)
        {
            left -= widths[shown];
            shown++;
        }

        return shown;
    }
}
