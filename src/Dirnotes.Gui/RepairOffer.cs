using Dirnotes.Core.Browsing;
using Dirnotes.Core.Text;
using Dirnotes.Core.Values;
using Dirnotes.Gui.Interop;

namespace Dirnotes.Gui;

/// <summary>The banner that says when a repair would mend something in the directory on show.</summary>
internal sealed class RepairOffer(Layout layout, Browser browser)
{
    /// <summary>Passing through a directory, or typing a filter, should not read every note in it.</summary>
    private const int DelayMilliseconds = 400;

    private Job? latest;
    private BytePath? directory;

    public void Check()
    {
        if (directory != browser.View.Directory)
        {
            directory = browser.View.Directory;
            Show(0);
        }

        latest?.Cancel();
        Job? check = null;
        latest = check = browser.CountRepairable(count => IfLatest(() => Show(count)));
        layout["offer"].Loop.Post(() => IfLatest(() => browser.Desk.Host.Start(check)), DelayMilliseconds);

        void IfLatest(Action action)
        {
            if (check == latest)
            {
                action();
            }
        }
    }

    private void Show(int count)
    {
        layout["offer"].Set("reveal-child", count > 0);
        if (count > 0)
        {
            layout["offer-text"]
                .Set(
                    "label",
                    $"{Wording.Count(count, "note in this folder is", "notes in this folder are")} out of step."
                );
        }
    }
}
