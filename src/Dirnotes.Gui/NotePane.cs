using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>The side pane: a preview, the note and tags to edit, the note's author and date, and its history.</summary>
internal sealed class NotePane : IDisposable
{
    private const int MostEntries = 50;

    /// <summary>
    /// About twice the pane's usual width, so that a picture stays sharp on a high-density screen or in a widened pane.
    /// </summary>
    private const int PreviewSide = 640;

    private readonly Layout layout;
    private readonly Browser browser;
    private readonly WindowHost host;
    private readonly PreviewBox preview;
    private readonly List<Widget> entries = [];
    private (BytePath? Path, string? Note, List<NoteVersion> Versions) history = (null, null, []);

    /// <param name="submit">Called when Enter is pressed in the tags field.</param>
    public NotePane(Browser browser, WindowHost host, Action submit)
    {
        (layout, this.browser, this.host) = (new Layout(host.Window.Loop, "pane.ui"), browser, host);
        preview = new PreviewBox(layout);
        Form = new NoteForm(Widget.Loop, browser.Desk, submit);
        Form.Changed = () => layout["save"].Set("visible", Form.Draft?.IsChanged == true);
        layout["fields"].Append(Form.Widget);
        Form.Widget.OnKey(UndoOrRedoAction);
        host.DraftDropped += Show;
        layout["keep-first"].On("clicked", () => Keep(Home.Attributes));
        layout["keep-second"].On("clicked", () => Keep(Home.Database));
    }

    public Widget Widget => layout["pane"];

    public NoteForm Form { get; }

    /// <summary>Whether the picture takes all the room that the note and the tags leave.</summary>
    public bool IsCaptioning
    {
        get;
        set
        {
            field = value;
            layout["caption-keys"].Set("visible", value);
            Widget.Class("captioning", value);
            Form.ShowLabels(!value);
        }
    }

    /// <summary>Saves what has been typed, for the files that it was typed for.</summary>
    public void Commit()
    {
        if (Form.Draft is { IsChanged: true } draft)
        {
            Form.Show(draft.AsSaved);
            host.Save(draft);
        }
    }

    public void Cancel()
    {
        if (Form.Draft is { IsChanged: true } draft)
        {
            Form.Show(browser.BeginEdit());
            host.Cancel(draft);
        }
    }

    /// <summary>
    /// Follows the cursor. On <c>..</c> it shows the directory's own note. A refresh leaves typed text alone.
    /// </summary>
    public void Show()
    {
        List<Row> rows = browser.Subjects;
        if (Form.Draft is not { IsChanged: true } typed || !typed.IsFor(Row.Choose(rows)))
        {
            Commit();
            Form.Show(browser.BeginEdit());
        }

        Row? row = rows is [Row only] && Widget.Flag("visible") ? only : null;
        Note? note = row?.Note;
        layout["title"]
            .Set("label", row is null ? $"One note for {rows.Count} files" : TerminalText.Escape(row.Path.NameText));
        layout["signature"]
            .Set(
                "label",
                TerminalText.Escape(note?.Signature ?? (row is not null && note is null ? "No note yet" : ""))
            );
        List<Fact> facts = row is null ? [] : browser.FactsOf(row);
        layout["path"].Say(row is { IsHit: true } ? TerminalText.Escape($"{row.Path}") : null);
        layout["facts"]
            .Say(string.Join('\n', facts.Select(fact => char.ToUpperInvariant(fact.Line[0]) + fact.Line[1..])));
        ShowPreview(row);
        ShowDifference(row);
        ShowHistory(row, note);
    }

    public void Dispose()
    {
        Form.Dispose();
        layout.Dispose();
    }

    /// <summary>
    /// A text field normally uses Ctrl+Z to undo typing. While the draft is unchanged, the undo and redo keys apply to
    /// the browser's last action instead, as they do in the table.
    /// </summary>
    private bool UndoOrRedoAction(KeyPress key)
    {
        if (Form.Draft is not { IsChanged: false })
        {
            return false;
        }

        if (key.IsUndo)
        {
            browser.Desk.Undo();
            return true;
        }

        if (key.IsRedo && !Form.CanRedo)
        {
            browser.Desk.Redo();
            return true;
        }

        return false;
    }

    private void Keep(Home home)
    {
        Commit();
        browser.Settle([browser.Subject], home);
    }

    /// <summary>A photograph is slow to decode, so captioning reads the next and keeps the previous.</summary>
    private void ShowPreview(Row? row)
    {
        if (row is not null && IsCaptioning)
        {
            IEnumerable<Row> around = browser.Visible(Math.Max(0, browser.Cursor - 1), 3);
            preview.Show([row, .. around.Reverse()], host.Window.Width * Widget.Number("scale-factor"));
            layout["position"].Set("label", $"{browser.Position} of {browser.FileCount}");
        }
        else
        {
            preview.Show(row is null ? [] : [row], PreviewSide);
        }
    }

    private void ShowDifference(Row? row)
    {
        layout["difference"].Set("visible", row is { IsMarked: true });
        if (row?.Dispute is { } dispute)
        {
            layout["dispute"].Set("label", dispute.Title);
            layout["first"].Set("label", RowCells.Brief(dispute.First));
            layout["second"].Set("label", RowCells.Brief(dispute.Second));
        }
    }

    private void ShowHistory(Row? row, Note? note)
    {
        List<NoteVersion> now = row is null ? [] : browser.HistoryOf(row);
        string title = now.Count > MostEntries ? $"History (newest {MostEntries} of {now.Count})" : "History";
        layout["history-title"].Say(now.Count == 0 ? null : title);

        // An unchanged history is not rebuilt, because its buttons would lose the keyboard focus.
        bool hasSameEntries = now.Select(each => each.Entry.Id)
            .SequenceEqual(history.Versions.Select(each => each.Entry.Id));
        if (hasSameEntries && history.Path == row?.Path && history.Note == note?.Text)
        {
            return;
        }

        history = (row?.Path, note?.Text, now);
        entries.ForEach(layout["history"].Remove);
        entries.Clear();
        foreach (NoteVersion version in now.Take(MostEntries))
        {
            AddEntry(version, canRestore: version.Text != (note?.Text ?? ""));
        }
    }

    private void AddEntry(NoteVersion version, bool canRestore)
    {
        using Layout item = new(Widget.Loop, "entry.ui");
        string text = version.Text == "" ? "(cleared)" : TextLayout.Clip(version.Text, 300).Replace('\n', ' ');
        item["text"].Set("label", TerminalText.Escape(text));
        item["signature"].Say(TerminalText.Escape(version.Entry.AsWritten.Signature ?? ""));
        item["entry"]
            .On("clicked", () =>
            {
                // The cursor may move to another file while the dialog is open.
                ChosenFile file = browser.Subject.Chosen;
                Commit();
                Action? restore = canRestore ? () => browser.Restore(file, version.Entry) : null;
                VersionDialog.Show(host.Window, TerminalText.Escape(file.Path.NameText), version, restore);
            });
        entries.Add(item["entry"]);
        layout["history"].Append(item["entry"]);
    }
}
