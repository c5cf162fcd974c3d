namespace Dirnotes.Tests.Browsers;

/// <summary>Runs lf, ranger and nnn with the settings in docs/recipes.md.</summary>
public sealed class TerminalFileManagerTests : TerminalTest
{
    [Theory]
    [InlineData("lf", "", "M")]
    [InlineData("ranger", "", "N")]
    [InlineData("nnn", @"'\;' p", @"Enter '\;' n")]
    public void The_note_of_a_photo_is_previewed_and_a_key_edits_it(string program, string previewKeys, string editKeys)
    {
        Ok(
            $"""
            mkdir -p photos ~/.local/bin ~/.config/lf ~/.config/ranger; convert -size 9x9 xc:red "photos/it's red.jpg"
            dirnotes set 'ridge at dawn' photos/*
            echo {Q(Recipe.Block("#!/bin/sh"))} > ~/.local/bin/note-preview; chmod +x ~/.local/bin/note-preview
            echo {Q(Recipe.Block("set previewer"))} > ~/.config/lf/lfrc
            echo {Q(Recipe.Block("set preview_script"))} > ~/.config/ranger/rc.conf
            echo {Q(Recipe.Block("NNN_PLUG"))} > ~/profile
            """
        );

        // Ranger shows no previews to root.
        string user = Environment.IsPrivilegedProcess
            ? "chown -R 65534 ~ .; setpriv --reuid 65534 --regid 65534 --clear-groups"
            : "";
        Start(
            ". ~/profile; export PATH=~/.local/bin:$PATH EDITOR='sed -i s/dawn/dusk/' XDG_CONFIG_HOME=~/.config; "
                + $"unset TMUX; cd photos; {user} {program}",
            ready: "red.jpg"
        );

        Keys(previewKeys);
        Shows("ridge at dawn");
        Keys(editKeys);
        Eventually(() => Attribute("photos/it's red.jpg") == "ridge at dusk", () => Ok($"{Tmux} capture-pane -p"));
        Keys(previewKeys);
        Shows("ridge at dusk");
    }
}
