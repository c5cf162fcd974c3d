using Dirnotes.Core.Browsing;
using Dirnotes.Core.Files;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>Everything around the table: the path, the mode, the search field, the banners and the status line.</summary>
internal sealed class Toolbars
{
    private readonly Layout layout;
    private readonly Browser browser;
    private Job? running;

    /// <param name="done">Hands the keyboard back to the table.</param>
    public Toolbars(Layout layout, Browser browser, Action done)
    {
        (this.layout, this.browser) = (layout, browser);
        layout["path"]
            .On("activate", () =>
            {
                browser.Message = null;

                // The field shows an odd name escaped, and so cannot name it.
                browser.GoToTyped(layout["path"].Text() is string typed && typed != ShownPath ? typed : ".");
                done();
            });
        layout["mode-db"].Set("active", browser.View.Mode == Home.Database);
        layout["mode-xattr"].Set("active", browser.View.Mode == Home.Attributes);
        layout["mode-db"]
            .On("toggled", () =>
                Want(browser.Wanted with { Mode = layout["mode-db"].Flag("active") ? Home.Database : Home.Attributes })
            );
        layout["search"].On("search-changed", Search);
        layout["search"].On("activate", done);
        layout["search"].On("stop-search", () => EndSearch(done));
        layout["everywhere"].On("toggled", Search);
        layout["dismiss"].On("clicked", () => browser.Message = null);
        layout["cancel"].On("clicked", () => running?.Cancel());
    }

    /// <summary>Whether the user is typing a search, which new rows must not interrupt.</summary>
    public bool HasFocus => layout["search-focus"].Flag("contains-focus");

    private string ShownPath => TerminalText.Escape(browser.View.Directory.ToString());

    public void RestorePath() => layout["path"].Set("text", ShownPath);

    public void BeginSearch(bool everywhere)
    {
        layout["everywhere"].Set("active", everywhere);
        layout["search"].Focus();
    }

    public void EndSearch(Action done)
    {
        layout["search"].Set("text", "");
        done();
    }

    /// <param name="arrived">Whether the user has gone to a place, rather than narrowed or refreshed one.</param>
    public void Show(bool arrived)
    {
        View view = browser.View;
        if (arrived)
        {
            layout["search"].Set("text", "");
            RestorePath();
            layout["window"].Set("title", $"{TerminalText.Escape(view.Directory.NameText)} - dirnotes");
        }

        layout[view.Mode == Home.Database ? "mode-db" : "mode-xattr"].Set("active", true);
        layout["own-note"].Set("label", browser.Own.Excerpt(view.Mode));
        ShowMessage();
    }

    public void ShowMessage()
    {
        Message? message = browser.Message;
        layout["error"].Set("reveal-child", message is { IsError: true });
        if (message is { IsError: true })
        {
            layout["error-text"].Set("label", TerminalText.Escape(message.Text));
        }

        string count = Wording.Count(
            browser.Rows.Count - (browser.Rows is [{ IsParent: true }, ..] ? 1 : 0),
            browser.View.Search is null ? "item" : "hit"
        );
        layout["status"]
            .Set(
                "label",
                message is { IsError: false } ? TerminalText.Escape(message.Text)
                    : browser.Selection.Count > 0 ? $"{browser.Selection.Count} of {count} selected"
                    : count
            );
    }

    public void OfferRepair(int count)
    {
        layout["offer"].Set("reveal-child", count > 0);
        if (count > 0)
        {
            layout["offer-text"]
                .Set(
                    "label",
                    $"{Wording.Count(count, "note")} in this folder {(count == 1 ? "is" : "are")} out of step."
                );
        }
    }

    /// <param name="progress">Null when the job has ended.</param>
    public void ShowProgress(Job job, JobProgress? progress)
    {
        if (job.Title == "" || (progress is null && job != running))
        {
            return;
        }

        running = progress is null ? null : job;
        layout["cancel"].Set("visible", running is not null);
        layout["progress"]
            .Set("visible", progress?.TotalBytes > 0)
            .Set(
                "fraction",
                progress is { TotalBytes: > 0 } known ? Math.Min(1, (double)known.Done / known.TotalBytes) : 0
            );
        layout["status"].Set("label", progress is null ? "" : TerminalText.Escape($"{job.Title}: {progress}"));
    }

    private void Search()
    {
        (string text, bool everywhere) = (layout["search"].Text(), layout["everywhere"].Flag("active"));
        layout["search"].Set("placeholder-text", everywhere ? "Search all notes" : "Filter this folder");
        Want(
            browser.Wanted with
            {
                Filter = everywhere ? "" : text,
                Search = everywhere && !string.IsNullOrWhiteSpace(text) ? text : null,
            }
        );
    }

    private void Want(View view)
    {
        if (view != browser.Wanted)
        {
            browser.Show(view);
        }
    }
}
