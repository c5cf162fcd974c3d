using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>
/// The terminal browser's styles. No meaning depends on colour alone, because a mark or an emphasis shows it too.
/// </summary>
internal sealed record Theme(bool HasColour, Color Text = Color.Default, Color Background = Color.Default)
{
    public const string Names = "terminal, blue or mono";

    public static Style Plain => default;

    public static Style Strong => new(Emphasis: Emphasis.Bold);

    public static Style Cursor => new(Emphasis: Emphasis.Reverse);

    public static Style Differs => new(Color.Yellow, Emphasis.Bold);

    public static Style Selected => new(Color.Green, Emphasis.Bold);

    public Style Faint => Background == Color.Blue ? new(Color.Cyan) : new(Emphasis: Emphasis.Dim);

    public Style Directory => new(Background == Color.Blue ? Color.Cyan : Color.Blue, Emphasis.Bold);

    public Style Tag => new(Background == Color.Blue ? Color.Green : Color.Cyan);

    public Style Error => new(Background == Color.Blue ? Color.Yellow : Color.Red, Emphasis.Bold);

    public static Theme? Named(string? name) =>
        name switch
        {
            null or "" or "terminal" or "default" => new(HasColour: true),
            "blue" or "classic" => new(HasColour: true, Color.White, Color.Blue),
            "mono" or "monochrome" => new(HasColour: false),
            _ => null,
        };
}
