using Dirnotes.Browsing;

namespace Dirnotes.Gui;

/// <summary>Finds a row by the first letters of its name. A pause begins another name.</summary>
internal sealed class TypeAhead(Browser browser)
{
    private const int PauseMilliseconds = 1000;

    private string typed = "";
    private long lastKey;

    private bool IsTyping => Environment.TickCount64 - lastKey < PauseMilliseconds;

    /// <summary>
    /// Whether a key belongs to the name being typed. A space does only in the middle of a name; otherwise the list
    /// handles it.
    /// </summary>
    public bool Takes(string text) => text != " " || IsTyping;

    public int? Type(string text)
    {
        (typed, lastKey) = (IsTyping ? typed + text : text, Environment.TickCount64);
        return browser.Seek(typed);
    }
}
