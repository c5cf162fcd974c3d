using Dirnotes.Browsing;

namespace Dirnotes.Tui;

/// <summary>
/// The widths of the table's columns, in cells. A column of 0 is left out, and the note has all the rest.
/// </summary>
internal sealed record Columns(int Name, int Size, int Date)
{
    /// <summary>
    /// The cells that are reserved, in addition to the note's half of the screen, for the gaps between columns, the
    /// mark before the note, and a count of tags such as <c>+2</c>.
    /// </summary>
    private const int Margins = 6;
    private const int LeastName = 22;
    private const int MostName = 48;
    private const int SizeWidth = 7;
    private const int DayWidth = 12;
    private const int MinuteWidth = 18;

    /// <summary>
    /// The note gets half of the screen. On a narrow screen the size column is dropped first, and then the date column.
    /// If the rows are sorted by size, the date is dropped first.
    /// </summary>
    public static Columns For(int screenWidth, View view)
    {
        int room = screenWidth - (screenWidth / 2) - Margins;
        bool isSearch = view.Search is not null;
        bool isBySize = view.Order.Key == SortKey.Size;

        // A hit shows its path, which needs more room than a name.
        int spare = room - (isSearch ? LeastName + 8 : LeastName);
        bool hasSize = isBySize || (!isSearch && spare >= DayWidth + SizeWidth);
        int size = hasSize && spare >= SizeWidth ? SizeWidth : 0;
        int date = (spare - size) switch
        {
            >= MinuteWidth + 4 => MinuteWidth,
            >= DayWidth => DayWidth,
            _ => 0,
        };
        return new Columns(Math.Clamp(room - size - date, 1, MostName), size, date);
    }

    public string Figures(string size, string date)
    {
        string sizeCell = Size == 0 ? "" : size.PadLeft(Size);
        string dateCell = Date == 0 ? "" : $"  {date}".PadRight(Date)[..Date];
        return sizeCell + dateCell;
    }
}
