using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Gui;

/// <summary>One row of the sidebar: a heading, a directory, a search or a tag.</summary>
internal sealed record SidebarItem(string Label, string? Icon = null)
{
    private const int LongestBookmarks = 1 << 20;

    public BytePath? Directory { get; init; }

    public string? Search { get; init; }

    public TagNode? Tag { get; init; }

    public bool IsExpanded { get; init; }

    public bool IsHeading => Directory is null && Search is null;

    /// <summary>The home directory, the recent notes, the bookmarks and the drives.</summary>
    public static List<SidebarItem> Places(Variables variables)
    {
        List<SidebarItem> items = [];
        if (Host.HomeDirectory(variables) is { } home)
        {
            items.Add(new SidebarItem("Home", "user-home-symbolic") { Directory = home.Normalize() });
        }

        items.Add(new SidebarItem("Recent Notes", "document-open-recent-symbolic") { Search = "" });

        // GTK 4 keeps its bookmarks where GTK 3 did. A line is a URI, and perhaps a space and a label.
        BytePath? bookmarks = Host.XdgDirectory(variables, "XDG_CONFIG_HOME", ".config")?.Join("gtk-3.0/bookmarks");
        foreach (
            string[] parts in SmallFile.Lines(bookmarks, LongestBookmarks).Select(line => line.Trim().Split(' ', 2))
        )
        {
            if (Desktop.PathOfUri(parts[0]) is { } path)
            {
                items.Add(For(path, "folder-symbolic") with { Label = parts.Length > 1 ? parts[1] : path.NameText });
            }
        }

        items.AddRange(Desktop.Drives().Select(path => For(path, "drive-removable-media-symbolic")));
        return items;
    }

    public static SidebarItem For(BytePath directory, string icon) =>
        new(directory.NameText, icon) { Directory = directory };

    public static SidebarItem For(TagNode tag, bool isExpanded) =>
        new(tag.Label)
        {
            Search = TagFilter.For(tag.Tag),
            Tag = tag,
            IsExpanded = isExpanded,
        };

    public bool IsShownBy(View view) => view.Search is null ? Directory == view.Directory : Search == view.Search;
}
