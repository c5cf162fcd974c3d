using Dirnotes.Browsing;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;

namespace Dirnotes.Tui;

/// <summary>The commands that act on files, with what each asks the user.</summary>
internal sealed class FileCommands(Screen screen, Dialogs dialogs, Browser browser)
{
    public void GoTo()
    {
        if (dialogs.Ask(new Prompt("Go to: ") { Complete = browser.CompletePath }) is { Length: > 0 } path)
        {
            browser.GoToTyped(path);
        }
    }

    public void Rename()
    {
        ChosenFile file = browser.FileToRename();
        if (dialogs.Ask(new Prompt("Rename to: ", file.Path.NameText)) is { } name)
        {
            browser.Rename(file, name);
        }
    }

    public void Transfer(TransferKind kind)
    {
        List<ChosenFile> files = browser.FilesToTransfer();
        Prompt prompt = new($"{kind.Verb()} to: ") { Complete = browser.CompletePath };
        if (dialogs.Ask(prompt) is { Length: > 0 } typed)
        {
            browser.Transfer(files, kind, browser.Typed(typed).WithSuffix(typed.EndsWith('/') ? "/" : ""));
        }
    }

    public void Launch()
    {
        int status = 0;
        string path = ShellWord.Quoted(browser.Subject.Path.ToString());

        // With a desktop the application has a window of its own, and must not hold up the browser.
        string command = (browser.Desk.Variables("DISPLAY") ?? browser.Desk.Variables("WAYLAND_DISPLAY")) is null
            ? $"xdg-open {path}"
            : $"(trap '' HUP; xdg-open {path} </dev/null >/dev/null 2>&1 &)";
        screen.Lend(() => status = Host.RunShell($"command -v xdg-open >/dev/null || exit 127; {command}"));
        if (status != 0)
        {
            throw new Failure(
                status == 127
                    ? "opening a file needs xdg-open (package xdg-utils)"
                    : $"xdg-open failed with status {status}"
            );
        }
    }
}
