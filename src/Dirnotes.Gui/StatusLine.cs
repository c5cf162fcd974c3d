using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;

namespace Dirnotes.Gui;

/// <summary>
/// The status line at the bottom of the window, and the banners for an error and for notes that need a decision.
/// </summary>
internal sealed class StatusLine
{
    private readonly Layout layout;
    private readonly Browser browser;
    private Job? running;

    public StatusLine(Layout layout, Browser browser)
    {
        (this.layout, this.browser) = (layout, browser);
        layout["dismiss"].On("clicked", () => browser.Desk.Message = null);
        layout["cancel"].On("clicked", () => running?.Cancel());
        browser.Desk.MessageChanged += Show;
    }

    public void Show()
    {
        Message? message = browser.Desk.Message;
        layout["error"].Set("reveal-child", message is { IsError: true });
        if (message is { IsError: true })
        {
            layout["error-text"].Set("label", TerminalText.Escape(message.Text));
        }

        layout["status"]
            .Set("label", message is { IsError: false, Text: not "" } ? TerminalText.Escape(message.Text) : Count());
    }

    public void ShowMarked(int count)
    {
        layout["disputes"].Set("reveal-child", count > 0);
        if (count > 0)
        {
            string notes = Wording.Count(
                count,
                "note here has two texts, and needs",
                "notes here have two texts, and need"
            );
            layout["disputes-text"].Set("label", $"{notes} your decision.");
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
        double fraction = progress is { Total: > 0 } known ? Math.Min(1, (double)known.Done / known.Total) : 0;
        layout["cancel"].Set("visible", running is not null);
        layout["progress"].Set("visible", progress?.Total > 0).Set("fraction", fraction);
        layout["status"].Set("label", progress is null ? "" : TerminalText.Escape($"{job.Title}: {progress}"));
    }

    private string Count()
    {
        string thing = browser.View.Search switch
        {
            null => "item",
            "" => "recent note",
            _ => "hit",
        };
        string count = Wording.Count(browser.FileCount, thing);
        return browser.Selection.Count > 0 ? $"{browser.Selection.Count} of {count} selected" : count;
    }
}
