using Dirnotes.Browsing;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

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
        BytePath file = browser.Subject.Path;
        Variables variables = browser.Desk.Variables;
        bool hasDesktop = (variables("DISPLAY") ?? variables("WAYLAND_DISPLAY")) is not null;
        bool isText =
            FileSystem.Find(file, follow: true) is { Kind: FileKind.Regular, Size: 0 }
            || TextPreview.Of(file, 1) is [_];
        string? editor = isText && !hasDesktop ? ExternalEditor.Chosen(variables) : null;
        string command = $"{editor ?? "xdg-open"} {ShellWord.Quoted(file.ToString())}";

        // With a desktop the application has a window of its own, and must not hold up the browser.
        string detached =
            $"command -v xdg-open >/dev/null || exit 127; (trap '' HUP; {command} </dev/null >/dev/null 2>&1 &)";
        screen.Lend(() => status = Host.RunShell(hasDesktop ? detached : command));
        if (status != 0)
        {
            throw new Failure(
                status == 127 && editor is null
                    ? "opening a file needs xdg-open (package xdg-utils)"
                    : $"{editor ?? "xdg-open"} failed with status {status}"
            );
        }
    }
}
