using System.Text;
using Dirnotes.Browsing;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>
/// The window's size, layout and sort order, kept between runs. This is only a convenience, so failures to read or
/// write it are ignored.
/// </summary>
internal sealed record WindowMemory
{
    private const int LongestFile = 4096;

    public int Width { get; init; } = 1270;

    public int Height { get; init; } = 700;

    public bool IsMaximized { get; init; }

    public bool ShowsPane { get; init; } = true;

    public bool ShowsSidebar { get; init; } = true;

    public int NameWidth { get; init; } = 240;

    public int PaneWidth { get; init; } = Room.LeastPaneWidth;

    public Ordering Order { get; init; } = new(SortKey.Name);

    public static WindowMemory Load(Variables variables) =>
        SmallFile.Lines(PlaceOf(variables), LongestFile).Aggregate(new WindowMemory(), With);

    public void Save(Variables variables)
    {
        string text = $"""
            size {Width} {Height}
            maximized {(IsMaximized ? "yes" : "no")}
            pane {(ShowsPane ? "yes" : "no")}
            sidebar {(ShowsSidebar ? "yes" : "no")}
            name-width {NameWidth}
            pane-width {PaneWidth}
            sort {Order.Key.ToString().ToLowerInvariant()} {(Order.IsReversed ? "reversed" : "usual")}

            """;
        if (PlaceOf(variables) is { } path && this != Load(variables))
        {
            Reporting.Nowhere.Attempt(() =>
            {
                FileSystem.MakeDirectories(path.Parent);
                AtomicFile.Replace(path, file => file.Write(Encoding.UTF8.GetBytes(text)));
            });
        }
    }

    private static BytePath? PlaceOf(Variables variables) =>
        Host.XdgDirectory(variables, "XDG_STATE_HOME", ".local/state")?.Join("dirnotes/window");

    private static WindowMemory With(WindowMemory memory, string line) =>
        line.Split(' ', StringSplitOptions.TrimEntries) switch
        {
            ["size", string x, string y] when Length(x) is int width && Length(y) is int height => memory with
            {
                Width = width,
                Height = height,
            },
            ["maximized", string answer] => memory with { IsMaximized = answer == "yes" },
            ["pane", string answer] => memory with { ShowsPane = answer != "no" },
            ["sidebar", string answer] => memory with { ShowsSidebar = answer != "no" },
            ["name-width", string text] when Length(text) is int width => memory with { NameWidth = width },
            ["pane-width", string text] when Length(text) is int width => memory with { PaneWidth = width },
            ["sort", ("name" or "size" or "date" or "note") and string key, string way] => memory with
            {
                Order = new Ordering(FileOrder.Named(key), way == "reversed"),
            },
            _ => memory,
        };

    private static int? Length(string text) =>
        int.TryParse(text, out int pixels) && pixels is >= 100 and <= 16384 ? pixels : null;
}
