using System.Text;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>Something to read notes from. Its content is read when a format first asks for it.</summary>
/// <param name="Directory">Where its relative names start.</param>
/// <param name="Encoding">For text without a BOM.</param>
internal sealed record Source(BytePath Path, BytePath Directory, NameMatcher Names, Encoding? Encoding = null)
{
    public const int MostMebibytes = 256;

    public byte[] Bytes
    {
        get => field ??= OpenFile.ReadAll(Path, MostMebibytes);
        init;
    }

    /// <summary>What the user has said of its dates, from <see cref="DateText.OrderOf"/>.</summary>
    public string? DateOrder { get; init; }

    /// <summary>
    /// At first, the columns that the user wants as tags. A format sets it to what its rows turn out to have.
    /// </summary>
    public TagCells Cells { get; set; } = new([], [TagCells.Rest]);

    /// <summary>Told of anything in it that is passed over.</summary>
    public IReporter Reporter { get; init; } = Reporting.Nowhere;

    public Failure Broken(string cause) => new(Path, cause);

    public Failure Broken(int line, string cause) => new($"{Path}:{line}: {cause}");

    /// <summary>A note with its date spelled as notes are dated, or else with the reason why that cannot be.</summary>
    public ForeignNote Dated(string name, Note note) =>
        string.IsNullOrWhiteSpace(note.Date) ? new(name, note with { Date = null })
        : Moment.Seconds(note.Date) is not null ? new(name, note)
        : DateText.Readings(note.Date, DateOrder) switch
        {
            [string date] => new(name, note with { Date = DateText.StartOf(date) }),
            var readings => new(name, note with { Date = null }) { Flaw = DateText.Objection(note.Date, readings) },
        };

    /// <summary>One entry with all the valid tags, and one for each invalid tag, with the reason as its flaw.</summary>
    /// <param name="objection">By default, <see cref="TagSet.Objection"/>.</param>
    public List<ForeignNote> Tags(
        string name,
        IEnumerable<string> tags,
        int line = 0,
        Func<string, string?>? objection = null
    )
    {
        objection ??= TagSet.Objection;
        foreach (string tag in tags.Where(tag => tag.Contains(',')))
        {
            Reporter.Warn(
                $"{Path}: {name}: the tag '{tag}' is imported as '{tag.Replace(',', ';')}'",
                "a comma in a tag"
            );
        }

        ILookup<string?, string> byFlaw = tags.Select(tag => tag.Replace(',', ';').Trim()).ToLookup(objection);
        return
        [
            .. byFlaw
                .OrderBy(group => group.Key)
                .Select(group => new ForeignNote(name, new Note(TagSet.Text(group)), Field.Tags)
                {
                    Line = line,
                    Flaw = group.Key,
                }),
        ];
    }
}
