using Dirnotes.Browsing;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Gui;

/// <summary>The list of places, synced folders and tags at the left of the window.</summary>
internal sealed class Sidebar
{
    /// <summary>
    /// Each row is several widgets. Beyond this many, the tags that the fewest files have are left out.
    /// </summary>
    private const int MostTags = 300;
    private const int PixelsPerLevel = 14;

    private readonly Widget widget;
    private readonly ListBox list;
    private readonly Browser browser;
    private readonly WindowHost host;
    private readonly HashSet<string> expanded = [];
    private List<SidebarItem> places;
    private List<BytePath> syncedFolders = [];
    private List<TagNode> tags = [];
    private List<SidebarItem> items = [];

    /// <summary>The database file's modification time when the tags and the synced folders were last read.</summary>
    private Instant? readAt;
    private bool isReading;

    /// <param name="done">Hands the keyboard back to the table.</param>
    public Sidebar(Layout layout, Browser browser, WindowHost host, Action done)
    {
        (widget, list, this.browser, this.host) = (layout["sidebar"], new ListBox(layout["places"]), browser, host);
        places = SidebarItem.Places(browser.Desk.Variables);
        list.OnActivated(index =>
        {
            Open(items[index]);
            // GTK gives a clicked row the focus after this signal.
            widget.Loop.Post(done);
        });
        widget.On("map", Show);
        host.Window.On("notify::is-active", ReadPlaces);
        Desktop.OnDrivesChanged(widget.Loop, ReadPlaces);
    }

    public void Show()
    {
        Draw();
        Desk desk = browser.Desk;
        Instant? changedAt = desk.Settings.Database is { } path ? FileSystem.Find(path, follow: true)?.Modified : null;
        if (isReading || changedAt == readAt || !widget.Flag("visible"))
        {
            return;
        }

        (isReading, readAt) = (true, changedAt);
        (List<TagNode> newTags, List<BytePath> newFolders) = (tags, syncedFolders);
        host.Start(desk.NewJob("", Read, Finish));

        void Read(Job job, Notebook notebook)
        {
            newTags = TagNode.Of(NoteSearch.Everywhere(notebook, here: null).TagLists());
            using Tables tables = notebook.Database.BeginRead();
            newFolders = [.. tables.Folders.All.Where(folder => folder.IsJoined).Select(folder => folder.Root).Order()];
        }

        void Finish(Job job)
        {
            (isReading, tags, syncedFolders) = (false, newTags, newFolders);
            Show();
        }
    }

    private void ReadPlaces()
    {
        places = SidebarItem.Places(browser.Desk.Variables);
        Draw();
    }

    private List<SidebarItem> AllItems()
    {
        List<SidebarItem> all = [.. places];
        if (syncedFolders.Count > 0)
        {
            all.Add(new SidebarItem("Synced Folders"));
            all.AddRange(syncedFolders.Select(folder => SidebarItem.For(folder, "emblem-synchronizing-symbolic")));
        }

        List<TagNode> open = tags.FindAll(tag => TagNode.Lineage(tag.Tag).SkipLast(1).All(expanded.Contains));
        HashSet<TagNode> mostUsed = [.. open.OrderByDescending(tag => tag.Count).Take(MostTags)];
        if (open.Count > 0)
        {
            all.Add(new SidebarItem(open.Count > MostTags ? "Most Used Tags" : "Tags"));
            all.AddRange(open.Where(mostUsed.Contains).Select(tag => SidebarItem.For(tag, expanded.Contains(tag.Tag))));
        }

        return all;
    }

    private void Draw()
    {
        // Rebuilding the rows loses the keyboard focus and cancels a drag, so they are rebuilt only when the items have
        // changed.
        List<SidebarItem> now = AllItems();
        if (!now.SequenceEqual(items))
        {
            items = now;
            list.Clear();
            items.ForEach(AddRow);
        }

        list.Select(items.FindIndex(item => !item.IsHeading && item.IsShownBy(browser.View)));
    }

    private void AddRow(SidebarItem item)
    {
        using Layout row = new(widget.Loop, "place.ui");
        row["row"]
            .Set("activatable", !item.IsHeading)
            .Set("selectable", !item.IsHeading)
            .Set("can-focus", !item.IsHeading);
        row["row"].Set("tooltip-text", TerminalText.Escape(item.Directory?.ToString() ?? item.Tag?.Tag ?? ""));
        row["label"]
            .Set("label", TerminalText.Escape(item.Label))
            .Class("dim-label", item.IsHeading)
            .Class("heading", item.IsHeading);
        row["icon"].Set("icon-name", item.Icon).Set("visible", item.Icon is not null);
        row["dot"].Set("visible", item.Tag is not null);
        row["expander"].Set("visible", item.Tag is { HasChildren: true });
        if (item.Tag is { } tag)
        {
            row["box"].Set("margin-start", PixelsPerLevel * Math.Min(tag.Depth, 4));
            row["dot"].Class(Chips.HueOf(tag.Tag));
            row["count"].Set("label", $"{tag.Count}");
            row["expander"].Set("icon-name", item.IsExpanded ? "pan-down-symbolic" : "pan-end-symbolic");
            row["expander"].On("clicked", () => widget.Loop.Post(() => Toggle(tag)));
            Dragging.OnDrop(row["row"], files => AddTag(files, tag.Tag));
        }

        list.Add(row["row"]);
    }

    private void Toggle(TagNode tag)
    {
        if (!expanded.Remove(tag.Tag))
        {
            expanded.Add(tag.Tag);
        }

        Draw();
    }

    private void Open(SidebarItem item)
    {
        browser.Desk.Message = null;
        if (item.Directory is { } directory)
        {
            browser.GoTo(directory);
        }
        else if (item.Search is { } search)
        {
            browser.Search(search);
        }
    }

    private void AddTag(List<BytePath> paths, string tag)
    {
        List<ChosenFile> files = paths.ConvertAll(path => new ChosenFile(path, FileSystem.Find(path)));
        browser.Desk.Editing.Save(new Draft(files, new Texts("", "")).WithTags(tag));
    }
}
