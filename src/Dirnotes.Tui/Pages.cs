using Dirnotes.Browsing;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Search;
using Dirnotes.Tui.Interop;

namespace Dirnotes.Tui;

/// <summary>The screens that only tell something.</summary>
internal sealed class Pages(Screen screen, Dialogs dialogs, Browser browser)
{
    private const int KeysWidth = 16;

    private const string AboutTheRest =
        "A * marks a note that has two texts, of which you must choose one. A filter or a search takes words, or an "
        + "expression such as tag:tax -tag:paid. "
        + "Tab completes paths and tags. "
        + "In the editor: Ctrl+T edits the tags, Alt+Enter starts a line, "
        + "Ctrl+W deletes a word, Ctrl+U and Ctrl+K delete to the line's ends.";

    public void ShowDetails()
    {
        Row row = browser.Subject;
        string facts = row.File?.Status is { } status
            ? $"{status.Size} bytes, modified {LocalTime.Format(status.Modified)}, mode {Convert.ToString(status.Permissions, 8)}"
            : "missing";
        string tags = TagLabel.Of(row.File?.Tags.Shown);
        (string Title, Note? Note)[] notes = row.Dispute is { } dispute
            ? [(dispute.First.Label, dispute.First.Note), (dispute.Second.Label, dispute.Second.Note)]
            : [("Note", row.Note)];
        List<Fact> more = browser.FactsOf(row);
        dialogs.Page(
            "Details",
            width =>
                [
                    .. Dialogs.Wrapped(
                        [TerminalText.Escape(row.Path.ToString()), facts, .. more.Select(fact => fact.Line)],
                        width
                    ),
                    .. Dialogs.Wrapped(tags == "" ? [] : [tags], width, screen.Theme.Tag),
                    .. notes.SelectMany(each => Section(each.Title, each.Note, width)),
                ],
            ("Esc", "close")
        );
    }

    public void ShowHelp() =>
        dialogs.Page(
            "Keys",
            width =>
                [
                    .. KeyTable.Groups.SelectMany(group => Explain(group, width)),
                    .. Dialogs.Wrapped([AboutTheRest], width),
                ],
            ("Esc", "close")
        );

    private static List<(string, Style)> Explain(KeyGroup group, int width) =>
        [
            (group.Title, Theme.Strong),
            .. group.Bindings.Where(binding => binding.Terminal != "").SelectMany(binding => Explain(binding, width)),
            ("", Theme.Plain),
        ];

    private static IEnumerable<(string, Style)> Explain(Binding binding, int width) =>
        TextLayout
            .Wrap(binding.Description, width - KeysWidth)
            .Select((line, i) => ($"{(i == 0 ? binding.Terminal : ""), -KeysWidth}{line}", Theme.Plain));

    private List<(string, Style)> Section(string title, Note? note, int width) =>
        [
            ("", Theme.Plain),
            .. Dialogs.Wrapped([TerminalText.Escape($"{title}  {note?.Signature}")], width, Theme.Strong),
            .. Dialogs.Wrapped(
                [TerminalText.EscapeLines(note?.Text ?? "(no note)")],
                width,
                note is null ? screen.Theme.Faint : Theme.Plain
            ),
        ];
}
