using Dirnotes.Core.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>The tip that Windows shows for the folder in which a <c>desktop.ini</c> lies.</summary>
internal sealed class DesktopIni : IFormat
{
    public string Name => "desktop.ini";

    public FormatKind Kind => FormatKind.Sidecar;

    public bool HasName(string fileName) => fileName.Equals(Name, StringComparison.OrdinalIgnoreCase);

    public IEnumerable<ForeignNote> Read(Source source)
    {
        SavedText saved = new(source);
        bool isInSection = false;
        foreach ((int i, string raw) in saved.RawLines.Index())
        {
            // Only the tip itself has to be in a known encoding.
            string plain = raw.Trim();
            isInSection = plain.StartsWith('[')
                ? plain.Equals("[.ShellClassInfo]", StringComparison.OrdinalIgnoreCase)
                : isInSection;
            if (
                isInSection
                && plain.Split('=', 2) is [string key, _]
                && key.Trim().Equals("InfoTip", StringComparison.OrdinalIgnoreCase)
            )
            {
                string value = saved.Decode(raw, i + 1).Split('=', 2)[1].Trim();
                string text = value is ['"', .. string quoted, '"'] ? quoted : value;
                return text == "" || IsResource(text) ? [] : [new ForeignNote(".", new Note(text))];
            }
        }

        return [];
    }

    /// <summary>
    /// Whether a tip is a reference to a resource, such as <c>@shell32.dll,-12688</c>, or a list of properties. Neither
    /// is a note.
    /// </summary>
    private static bool IsResource(string text) =>
        (text.StartsWith('@') && text.Contains(",-", StringComparison.Ordinal))
        || text.StartsWith("prop:", StringComparison.Ordinal);
}
