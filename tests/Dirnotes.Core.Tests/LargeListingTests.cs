using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Tests;

/// <summary>A listing takes short cuts, on several threads, which must never change what it shows.</summary>
public sealed class LargeListingTests : Scratch
{
    private Notebook Open() =>
        new(new Settings { Database = new BytePath($"{Home}/db") }, _ => null, Reporting.Nowhere);

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, true)]
    public void A_large_listing_shows_what_reading_each_file_shows(bool hidden, bool naturally)
    {
        using Notebook notebook = Open();
        Ok("seq -f 'a-long-enough-name-%g' 3000 | xargs touch; touch .hidden; mkdir folder; ln -s folder link");
        List<LocatedFile> noted = [.. Files().Where((_, i) => i % 2 == 0)];
        new NoteWriter(notebook).Write(noted, file => new Revision($"on {file.File.Path.NameText}"));
        new NoteWriter(notebook) { Field = Field.Tags }.Set(Files().Where((_, i) => i % 3 == 0), "work");
        Ok(
            """
            for f in *-1?; do mv $f renamed-$f; done
            for f in *-2??; do ln $f linked-$f; done
            for f in *-3?; do touch new; mv new $f; done
            setfattr -n user.xdg.tags -v outside *-4?
            setfattr -n user.xdg.comment -v outside *-5?
            """
        );

        List<LocatedFile> shown =
        [
            .. Files()
                .Where(file => hidden || file.Path.Name[0] != '.')
                .OrderBy(file => naturally ? NaturalOrder.KeyOf(file.Path.Name) : file.Path),
        ];

        List<ListedFile> listed =
        [
            .. new NoteReader(notebook).List(Locator.Directory(new BytePath(Work)), Details.Tags, hidden, naturally),
        ];

        Assert.Equal(new NoteReader(notebook).Read(shown).Select(file => Shown(file.AsListed())), listed.Select(Shown));
        Assert.Contains(listed, file => file.Tags.InAttributes?.Text == "outside" && file.State.InDatabase is not null);
        Assert.Contains(listed, file => file.State is { InAttributes: null, InDatabase: not null });
    }

    private static string Shown(ListedFile file) =>
        $"{file.Path.NameText} {Shown(file.State)} {Shown(file.Tags)} {file.IsMarked}";

    private static string Shown(NoteState state) => $"[{state.InAttributes?.Text}|{state.InDatabase?.Text}]";

    private List<LocatedFile> Files() =>
        [.. Directory.GetFileSystemEntries(Work).Order(StringComparer.Ordinal).Select(path => Locator.One(new(path)))];
}
