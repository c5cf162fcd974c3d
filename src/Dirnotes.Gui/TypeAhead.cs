using Dirnotes.Core.Browsing;

namespace Dirnotes.Gui;

/// <summary>Finds a row by the first letters of its name. A pause begins another name.</summary>
internal sealed class TypeAhead(Browser browser)
{
    private const int PauseMilliseconds = 1000;

    private string typed = "";
    private long lastKey;

    private bool IsTyping => Environment.TickCount64 - lastKey < PauseMilliseconds;

    /// <summary>A space that begins nothing is the list's own key.</summary>
    public bool Takes(string text) => text != " " || IsTyping;

    public int? Type(string text)
    {
        (typed, lastKey) = (IsTyping ? typed + text : text, Environment.TickCount64);
        return browser.Seek(typed);
    }
}
