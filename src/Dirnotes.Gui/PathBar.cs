using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>
/// The directory that is shown, as a button for each folder on its path. Ctrl+L turns it into a field to type in.
/// </summary>
internal sealed class PathBar
{
    private const int MostButtons = 5;

    private readonly Layout layout;
    private readonly Browser browser;
    private readonly List<Widget> buttons = [];
    private BytePath? shown;

    /// <param name="done">Hands the keyboard back to the table.</param>
    public PathBar(Layout layout, Browser browser, Action done)
    {
        (this.layout, this.browser) = (layout, browser);
        Field.On("activate", () =>
        {
            GoToTyped();
            done();
        });
        Field.OnKey(key =>
        {
            if (key.IsDownward)
            {
                done();
                return true;
            }

            return key.IsTab && Complete();
        });

        // The action is posted, because GTK is still moving the focus during this signal.
        layout["path-focus"].On("leave", () => Field.Loop.Post(ShowButtonsUnlessTyping));
    }

    private Widget Field => layout["path"];

    private string ShownPath => TerminalText.Escape(browser.View.Directory.ToString());

    public void BeginTyping()
    {
        layout["path-bar"].Set("visible-child", Field.Set("text", ShownPath));
        Field.Focus();
    }

    public void Show()
    {
        layout["back"].Set("sensitive", browser.Trail.CanGoBack);
        layout["forward"].Set("sensitive", browser.Trail.CanGoForward);
        if (shown == browser.View.Directory)
        {
            return;
        }

        shown = browser.View.Directory;
        buttons.ForEach(layout["folders"].Remove);
        buttons.Clear();
        BytePath? home = browser.View.Context.HomeDirectory?.Normalize();
        List<BytePath> folders = [shown];
        while (folders.Count < MostButtons && folders[0] != home && !folders[0].IsRoot)
        {
            folders.Insert(0, folders[0].Parent);
        }

        bool isCut = folders[0] != home && !folders[0].IsRoot;
        foreach ((int i, BytePath folder) in folders.Index())
        {
            string name = folder == home ? "Home" : TerminalText.Escape(folder.NameText);
            AddButton(i == 0 && isCut ? "…" : name, folder, focus: folders.ElementAtOrDefault(i + 1));
        }
    }

    private void AddButton(string name, BytePath folder, BytePath? focus)
    {
        const int EllipsizeMiddle = 2;
        Widget button = Widget
            .NewButton(Field.Loop)
            .Set("label", name)
            .Set("has-frame", false)
            .Class("current", focus is null);
        button.LastChild.Set("ellipsize", EllipsizeMiddle);
        button
            .Set("tooltip-text", TerminalText.Escape(folder.ToString()))
            .On("clicked", () => browser.GoTo(folder, focus));
        if (buttons.Count > 0 && !folder.Parent.IsRoot)
        {
            Append(Widget.NewLabel(Field.Loop).Set("label", "/").Class("dim-label"));
        }

        Append(button);
    }

    private void Append(Widget widget)
    {
        buttons.Add(widget);
        layout["folders"].Append(widget);
    }

    private void ShowButtonsUnlessTyping()
    {
        if (!layout["path-focus"].Flag("contains-focus"))
        {
            layout["path-bar"].Set("visible-child", layout["path-buttons"]);
        }
    }

    private void GoToTyped()
    {
        browser.Desk.Message = null;

        // The field shows control characters and invalid UTF-8 as escapes, so its unchanged text may not be a real
        // path. Unchanged text therefore means the current directory.
        browser.GoToTyped(Field.Text() == ShownPath ? "." : Field.Text());
    }

    /// <summary>
    /// Completes the typed path. Returns false if the path is unedited or has no completion, so that Tab moves the
    /// focus on.
    /// </summary>
    private bool Complete() =>
        Field.Text() != ShownPath && TopBars.Apply(browser.CompletePath(Field.Text()), Field, browser.Desk);
}
