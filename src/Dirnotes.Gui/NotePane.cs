using Dirnotes.Core.Browsing;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>The side pane: an editor of any number of lines, the note's author and date, and its history.</summary>
internal sealed class NotePane : IDisposable
{
    private const int MostEntries = 50;

    private readonly Layout layout;
    private readonly Browser browser;
    private readonly Action<List<Row>, string> save;
    private readonly List<Widget> entries = [];
    private List<Row> targets = [];
    private List<Entry> history = [];
    private string saved = "";

    public NotePane(MainLoop loop, Browser browser, Action<List<Row>, string> save)
    {
        (layout, this.browser, this.save) = (new Layout(loop, "pane.ui"), browser, save);
        layout["text"].On("changed", () => layout["save"].Set("visible", IsDirty));
    }

    public Widget Widget => layout["pane"];

    public bool HasFocus => layout["editor-focus"].Flag("contains-focus");

    private bool IsDirty => layout["text"].Text() != saved;

    public void Focus() => layout["editor"].Focus();

    /// <summary>Saves what has been typed, for the files that it was typed for.</summary>
    public void Commit()
    {
        if (IsDirty)
        {
            save(targets, saved = layout["text"].Text());
            layout["save"].Set("visible", false);
        }
    }

    /// <summary>Follows the cursor. On <c>..</c> it shows the directory's own note. A refresh leaves typed text alone.</summary>
    /// <param name="stale">Whether a write is under way, so that the rows may lack what was just saved.</param>
    public void Show(bool stale)
    {
        List<Row> now = browser.Targets is [_, ..] chosen ? chosen : [browser.Own];
        bool same = now.Select(row => row.Path).SequenceEqual(targets.Select(row => row.Path));
        Row? row = now is [Row only] ? only : null;
        Note? note = row is null ? null : browser.NoteOf(row);
        if (!same)
        {
            Commit();
        }

        targets = now;
        if (!same || !(IsDirty || stale || saved == (note?.Text ?? "")))
        {
            // Read back, since GTK replaces what is not UTF-8, and that alone is no edit.
            saved = layout["text"].Set("text", note?.Text ?? "").Text();
            layout["save"].Set("visible", false);
        }

        layout["title"]
            .Set("label", row is null ? $"One note for {now.Count} files" : TerminalText.Escape(row.Path.NameText));
        layout["signature"]
            .Set(
                "label",
                TerminalText.Escape(note?.Signature ?? (row is null || note is not null ? "" : "No note yet"))
            );
        layout["other"].Say(row is { IsMarked: true } ? OtherHome(row.State) : null);
        ShowHistory(row, same);
    }

    public void Dispose() => layout.Dispose();

    private string OtherHome(NoteState state)
    {
        Home other = state.Source(browser.View.Mode).Other();
        string place = other == Home.Database ? "The database has" : "The attributes have";
        return state.In(other) is { } note
            ? $"{place}: {TerminalText.EscapeLines(TextLayout.Clip(note.Text, 600))}"
            : $"{place} no note.";
    }

    private void ShowHistory(Row? row, bool same)
    {
        // Building it anew for nothing would take the focus from its buttons.
        List<Entry> now = row is null ? [] : browser.HistoryOf(row);
        layout["history-title"]
            .Say(
                now.Count == 0 ? null
                : now.Count > MostEntries ? $"History (newest {MostEntries} of {now.Count})"
                : "History"
            );
        if (same && now.Select(entry => entry.Id).SequenceEqual(history.Select(entry => entry.Id)))
        {
            return;
        }

        history = now;
        entries.ForEach(layout["history"].Remove);
        entries.Clear();
        foreach ((int index, Entry entry) in now.Take(MostEntries).Index())
        {
            using Layout item = new(Widget.Loop, "entry.ui");
            item["text"]
                .Set(
                    "label",
                    entry.Note is null
                        ? "(cleared)"
                        : TerminalText.Escape(TextLayout.Clip(entry.Note.Text, 300).Replace('\n', ' '))
                );
            item["signature"].Say(TerminalText.Escape(new Note("", entry.Author, entry.Date).Signature ?? ""));
            item["restore"]
                .Set("visible", entry.Note?.Text != browser.NoteOf(row!)?.Text)
                .On("clicked", () =>
                {
                    Commit();
                    browser.Undo([row!], now.Count - index);
                });
            entries.Add(item["entry"]);
            layout["history"].Append(item["entry"]);
        }
    }
}
