using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>
/// The dates of one table. Whether <c>3/4/2025</c> is in March or April is settled by all of them together.
/// </summary>
/// <param name="given">What the user has said, if anything.</param>
internal sealed class DateColumn(DateOrder given)
{
    private static readonly DateOrder[] Orders = [DateOrder.DayFirst, DateOrder.MonthFirst, DateOrder.YearFirst];

    private DateOrder possible = DateOrder.Any;
    private (string Text, string Date)? last;

    /// <summary>
    /// The order that a word such as <c>dmy</c>, or a pattern such as <c>%m/%d/%Y</c> or <c>DD.MM.YYYY</c>, gives.
    /// </summary>
    public static DateOrder? OrderOf(string format) =>
        string.Concat(format.ToLowerInvariant().Where(c => c is 'd' or 'm' or 'y').Distinct()) switch
        {
            "dmy" => DateOrder.DayFirst,
            "mdy" => DateOrder.MonthFirst,
            "ymd" => DateOrder.YearFirst,
            _ => null,
        };

    /// <summary>Every value is shown to it before any is read.</summary>
    public void Observe(string? text)
    {
        if (
            text is not null
            && Moment.Seconds(text) is null
            && SpelledDate.Parse(text) is { IsPlain: false } date
            && Fitting(date, DateOrder.Any) is [_, ..] orders
        )
        {
            possible &= orders.Aggregate((all, one) => all | one);
        }
    }

    /// <summary>The note with its date as notes are dated, or else with the reason why that cannot be.</summary>
    public ForeignNote Dated(ForeignNote note)
    {
        if (note.Note.Date is not { } text || Moment.Seconds(text) is not null)
        {
            return note;
        }

        List<string> readings = text == last?.Text ? [last.Value.Date] : Readings(text);
        last = readings is [string only] ? (text, only) : last;
        return readings switch
        {
            _ when string.IsNullOrWhiteSpace(text) => note with { Note = note.Note with { Date = null } },
            [string date] => note with { Note = note.Note with { Date = date } },
            [] => note with
            {
                Flaw = $"'{text}' cannot be read as a date; write it as 2025-03-04 10:15:30, or leave it empty",
            },
            _ => note with
            {
                Flaw =
                    $"'{text}' could be {readings[0][..10]} or {readings[1][..10]}; "
                    + "say which with --date-format dmy or mdy",
            },
        };
    }

    private static List<DateOrder> Fitting(SpelledDate date, DateOrder among) =>
        [.. Orders.Where(order => among.HasFlag(order) && date.In(order) is not null)];

    private List<string> Readings(string text)
    {
        if (SpelledDate.Parse(text) is not { } date)
        {
            return [];
        }

        // If no order fits the whole column, every order is tried for each date. Year first is used only if no other
        // order fits, because a year of two digits rarely comes first.
        List<DateOrder> orders = Fitting(
            date,
            given != DateOrder.None ? given
                : possible != DateOrder.None ? possible
                : DateOrder.Any
        );
        orders.RemoveAll(order => order == DateOrder.YearFirst && orders[0] != order);
        return [.. orders.Take(date.HasDots ? 1 : orders.Count).Select(order => date.In(order)!).Distinct()];
    }
}
