using Dirnotes.Browsing;
using Dirnotes.Gui;

namespace Dirnotes.Tests.Browsers;

/// <summary>What the window shows, and how it gets on with the desktop.</summary>
public sealed class DesktopWindowTests : DesktopTest
{
    private const string Preview = "270x170+795+140";

    [Fact]
    public void Size_gives_way_first_then_the_date_the_sidebar_and_the_pane_and_the_note_last()
    {
        List<Room> rooms =
        [
            .. Enumerable.Range(460, 1000).Reverse().Select(width => Room.In(width, new WindowMemory())),
        ];

        Assert.Equal(
            [
                (true, true, true, true),
                (false, true, true, true),
                (false, false, true, true),
                (false, false, false, true),
                (false, false, false, false),
            ],
            rooms.Select(room => (room.ForSize, room.ForDate, room.ForSidebar, room.ForPane)).Distinct()
        );
        Assert.All(rooms, room => Assert.InRange(room.NoteWidth, 280, int.MaxValue));
    }

    [Theory]
    [InlineData(640)]
    [InlineData(480)]
    public void In_a_narrow_window_the_editor_is_seen_and_a_long_note_gets_a_window(int width)
    {
        Start("dirnotes-gui a");
        Act($"getactivewindow windowsize {width} 500 sleep 0.3");
        Assert.Contains($"WIDTH={width}\n", Ok("xdotool getactivewindow getwindowgeometry --shell"));
        string endOfRow = $"40x10+{width - 70}+210";
        Assert.Equal(0, Share("white", endOfRow));

        Keys("F2");
        Assert.Equal(1, Share("white", endOfRow));

        Keys("1 ctrl+e");
        Titled("Note for a");
        Keys("2 ctrl+s");
        Holds("a", "first12");
        Quit();
    }

    [Fact]
    public void Size_order_and_pane_are_remembered()
    {
        Start("dirnotes-gui");
        Act("getactivewindow windowsize 900 500 sleep 0.3");
        Keys("ctrl+s F9");
        Quit();
        Ok("printf 'size x\\0\\377\\nsort\\n' >> ~/.local/state/dirnotes/window");

        Launch("dirnotes-gui");
        Titled("work - dirnotes");
        Assert.Contains("WIDTH=900\nHEIGHT=500\n", Ok("xdotool getactivewindow getwindowgeometry --shell"));
        Assert.Equal(1, Share("white", "200x50+650+350"));
        Keys("End F2 1 Return");
        Holds("a", "first1");
        Quit();
    }

    [Fact]
    public void The_pane_shows_an_image_a_thumbnail_some_lines_or_an_icon()
    {
        Ok(
            """
            convert -size 1500x1000 xc:red p1.jpg; head -c 900 /dev/urandom > p2.pdf; head -c 20 p1.jpg > p3.jpg
            mkfifo p4.png
            yes WWWWWWWWWWWWWWWWWWWWWWWW | head -n 99 > p5.txt; mkdir -p ~/.cache/thumbnails/large
            uri=file://$PWD/p2.pdf
            convert -size 256x256 xc:lime -set Thumb::URI $uri -set Thumb::MTime $(stat -c %Y p2.pdf) png:- |
              tee ~/.cache/thumbnails/large/$(printf %s $uri | md5sum | cut -c-32).png >/dev/null
            """
        );
        Start("dirnotes-gui p1.jpg");
        Assert.InRange(Share("red", Preview), 0.9, 1);
        Keys("Down");
        Assert.InRange(Share("lime", Preview), 0.5, 1);

        const string Corner = "60x60+800+145";
        foreach (bool isText in (bool[])[false, false, true])
        {
            Keys("Down");
            Assert.Equal((isText, true), (Share("#e9e9e8", Corner) < 1, Share("#e9e9e8", Preview) is > 0.3 and < 1));
        }

        Quit();
    }

    [Fact]
    public void The_window_goes_to_a_file_that_is_dropped_on_it()
    {
        Start("dirnotes-gui");
        Act("getactivewindow windowmove 0 0");
        Ok(
            $"/usr/bin/python3 {Shell.Checkout}/tests/Dirnotes.Tests/Browsers/drag_source.py {Work}/sub/inner "
                + ">/dev/null 2>&1 &"
        );
        Titled("drag source");

        Act(
            "getactivewindow windowmove 1100 300 sleep 0.3 mousemove 1160 370 mousedown 1 sleep 0.2 mousemove 1120 "
                + "370 sleep 0.2"
        );
        Act("mousemove 500 400 sleep 0.3 mousemove 490 400 sleep 0.3 mouseup 1");
        Eventually(
            () => Sh("xdotool search --name '^sub - dirnotes$' windowactivate").Status == 0,
            () => "not dropped"
        );
        Titled("sub - dirnotes");
        Keys("F2 1 Return");
        Holds("sub/inner", "deep1");
        Quit();
    }

    [Fact]
    public void The_window_works_under_Wayland()
    {
        // Sway will not run as root, and the keyboard exists only while wtype does.
        Result run = Unprivileged(
            """
            export XDG_RUNTIME_DIR=~/run WLR_BACKENDS=headless WLR_RENDERER=pixman WLR_LIBINPUT_NO_DEVICES=1
            mkdir -m 700 ~/run; echo 'xwayland disable' > ~/sway.conf
            sway -c ~/sway.conf >~/sway.log 2>&1 & trap "kill $!" EXIT
            until [ -S ~/run/wayland-1 -a -S ~/run/sway-ipc.* ]; do sleep 0.05; done
            export WAYLAND_DISPLAY=wayland-1 SWAYSOCK=$(echo ~/run/sway-ipc.*)
            dirnotes-gui a & browser=$!
            until swaymsg -t get_tree | grep -q 'work - dirnotes'; do sleep 0.05; done
            swaymsg -t get_tree | grep -c '"app_id": "dirnotes"'
            wtype -s 2000 -k F2 -s 500 ' wayland' -k Return -s 500 -M ctrl q -m ctrl
            wait $browser
            """
        );

        Assert.Equal("1\n", run.Quiet());
        AssertInBothHomes("a", "first wayland");
    }

    [Theory]
    [InlineData(1080)]
    [InlineData(480)]
    public void Captioning_fills_the_window_with_each_picture_in_turn(int width)
    {
        Ok("for c in 1.red 2.lime 3.blue; do convert -size 1500x1000 xc:${c#*.} p${c%.*}.jpg; done");
        Start("dirnotes-gui p1.jpg");
        Act($"getactivewindow windowsize {width} 640 sleep 0.3");

        Keys("F4");
        Assert.InRange(Share("red"), 0.3, 1);
        Act("key o n e Tab x Return");
        Assert.InRange(Share("lime"), 0.3, 1);
        Act("key t w o Return e n d Return s Prior");
        Assert.InRange(Share("lime"), 0.3, 1);
        Keys("Escape");
        Assert.InRange(Share("lime"), 0, 0.1);
        Keys("Up F2 1 Return");

        Holds("p1.jpg", "one1");
        Assert.Equal(("x\n", "two", "ends"), (Ok("dirnotes tags p1.jpg"), Attribute("p2.jpg"), Attribute("p3.jpg")));
        Quit();
    }

    [Fact]
    public void A_click_that_slips_still_chooses_its_row()
    {
        Start("dirnotes-gui b");

        Drag(100, 215, 111, 215);
        Keys("F2 1 Return");

        Holds("a", "first1");
        Quit();
    }

    [Fact]
    public void The_widths_of_the_names_and_of_the_pane_are_remembered()
    {
        Start("dirnotes-gui");
        Drag(245, 122, 195, 122);
        Drag(774, 400, 724, 400);
        Quit();
        Launch("dirnotes-gui");
        Titled("work - dirnotes");
        Quit();

        Assert.Matches("name-width 1[89].\npane-width 3[45].\n", Ok("cat ~/.local/state/dirnotes/window"));
    }

    [Fact]
    public void Selected_rows_can_be_dragged_to_another_program()
    {
        Start("dirnotes-gui a");
        Keys("shift+Down");
        Act("getactivewindow windowmove 0 0");
        Ok($"/usr/bin/python3 {Shell.Checkout}/tests/Dirnotes.Tests/Browsers/drop_target.py > ~/dropped 2>&1 &");
        Titled("drop target");

        Act("getactivewindow windowmove 1100 300 sleep 0.3 mousemove 100 215 mousedown 1 sleep 0.3 mousemove 300 215");
        Act("sleep 0.3 mousemove 1160 380 sleep 0.3 mousemove 1170 380 sleep 0.3 mouseup 1");

        Eventually(() => Sh("cat ~/dropped").Out == $"{Work}/a\n{Work}/b\n", () => Sh("cat ~/dropped").Out);
    }
}
