using CsCheck;
using Dirnotes.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Search;

namespace Dirnotes.Core.Tests;

/// <summary>Random expressions, answered by the index and by a plain evaluation that shares no code with it.</summary>
public sealed class ExpressionTests : Scratch
{
    private static readonly string[] Words = ["tax", "taxi", "bill", "paid", "zebra"];
    private static readonly string[] Tags = ["work", "work/old", "work/old/x", "home", "homework"];
    private static readonly int[] Ratings = [-20, -1, 0, 3, 4, 10, 1_000_000_001, 1_000_000_002];
    private static readonly string[] Days = ["1969-12-31", "2025-01-31", "2025-02-01", "2026-01-01"];
    private static readonly string[] States = ["do", "doing", "done", "donee", "doneee", "ω"];
    private static readonly string[] Folders = ["one", "two", "one/two"];

    private static readonly Gen<Asked> Terms = Gen.OneOf(
        Seeded.Pick(Words).Select(word => new Asked(word, file => file.Words.Any(had => had.StartsWith(word)))),
        Seeded.Pick(Words).Select(word => new Asked($"\"{word}\"", file => file.Words.Contains(word))),
        Seeded
            .Pick(Tags)
            .Select(tag => new Asked($"tag:{tag}", file => file.Tags.Any(had => $"{had}/".StartsWith($"{tag}/")))),
        Seeded.Pick(Folders).Select(folder => new Asked($"in:{folder}", file => file.Path.Contains($"/{folder}/"))),
        Gen.Int[0, 9].Select(digit => new Asked($"name:*{digit}", file => file.Path.EndsWith($"{digit}"))),
        Comparisons("rating", [.. Ratings.Select(rating => $"{rating}")]),
        Comparisons("due", Days),
        Comparisons("state", States),
        Gen.Const(new Asked("tag:ho*", file => file.Tags.Any(had => had.StartsWith("ho")))),
        Gen.Const(new Asked("tag:due", file => file.Tags.Any(had => had.StartsWith("due=")))),
        Gen.Const(new Asked("/i(d|l)/", file => file.Words.Any(had => had is "paid" or "bill")))
    );

    [Fact]
    public void The_indexed_answer_is_that_of_a_plain_evaluation()
    {
        using Notebook notebook = new(
            new Settings { Database = new BytePath($"{Home}/db") },
            _ => null,
            Reporting.Nowhere
        );
        List<Known> files = Populate(notebook);

        Seeded.Check(Expressions(depth: 3), 300, asked =>
            Assert.Equal(
                files.Where(asked.Holds).Select(file => file.Path).Order(StringComparer.Ordinal),
                NoteSearch
                    .Everywhere(notebook, here: null)
                    .Find(Expression.Parse(asked.Text, new()))
                    .Select(hit => hit.Path.ToString())
            )
        );

        using Tables tables = notebook.Database.BeginRead();
        Assert.Empty(tables.Search.Unindexed(1));
    }

    [Fact]
    public void Any_text_is_an_expression_or_is_refused_at_a_place_within_it()
    {
        Gen<string> pieces = Seeded.Pick(
            "(",
            ")",
            "\"",
            "/",
            "\\",
            "-",
            " ",
            "OR",
            "NOT",
            "tag:",
            "after:",
            "a",
            "[",
            "😀"
        );
        Seeded.Check(pieces.Array[0, 8].Select(string.Concat), 2000, text =>
        {
            Exception? thrown = Record.Exception(() => Expression.Parse(text, new()));
            Assert.InRange(thrown is null ? 0 : Assert.IsType<WrongExpression>(thrown).Position, 0, text.Length);
        });
    }

    /// <param name="values">In ascending order.</param>
    private static Gen<Asked> Comparisons(string name, string[] values) =>
        Gen.Select(Seeded.Pick("=", "!=", "<", "<=", ">", ">="), Gen.Int[0, values.Length - 1], (relation, bound) =>
        {
            bool Holds(int value) =>
                relation == "!="
                    ? value != bound
                    : (value < bound && relation[0] == '<')
                        || (value > bound && relation[0] == '>')
                        || (value == bound && relation[^1] == '=');
            return new Asked($"tag:{name}{relation}{values[bound]}", file =>
                (relation != "!=" || !file.Tags.Contains($"{name}={values[bound]}"))
                && values.Where((_, index) => Holds(index)).Any(value => file.Tags.Contains($"{name}={value}"))
            );
        });

    private static Gen<Asked> Expressions(int depth)
    {
        if (depth == 0)
        {
            return Terms;
        }

        Gen<Asked> inner = Expressions(depth - 1);
        return Gen.OneOf(
            Terms,
            Gen.Select(inner, Seeded.Pick("-", "NOT "), (part, not) =>
                new Asked($"{not}{part.Text}", file => !part.Holds(file))
            ),
            Gen.Select(inner, inner, Seeded.Pick(" ", " AND "), (a, b, and) =>
                new Asked($"({a.Text}{and}{b.Text})", file => a.Holds(file) && b.Holds(file))
            ),
            Gen.Select(inner, inner, (a, b) =>
                new Asked($"({a.Text} OR {b.Text})", file => a.Holds(file) || b.Holds(file))
            )
        );
    }

    private List<Known> Populate(Notebook notebook)
    {
        Random random = new(1);
        string[] Some(string[] all) => [.. all.Where(_ => random.Next(4) == 0)];
        string[] valued =
        [
            .. Ratings.Select(rating => $"rating={rating}"),
            .. Days.Select(day => $"due={day}"),
            .. States.Select(state => $"state={state}"),
        ];
        List<Known> files =
        [
            .. Enumerable
                .Range(0, 300)
                .Select(number => new Known(
                    $"{Work}/{Folders[number % 3]}/{number}",
                    Some(Words),
                    [.. Some(Tags), .. Some(Some(valued))]
                )),
        ];
        files.RemoveAll(file => file.Words.Length + file.Tags.Length == 0);
        Ok($"mkdir -p {string.Join(' ', Folders)}; touch {string.Join(' ', files.Select(file => file.Path))}");

        foreach (Field kind in Fields.Both)
        {
            Dictionary<string, string> texts = files.ToDictionary(
                file => file.Path,
                file => kind == Field.Note ? string.Join(' ', file.Words) : TagSet.Text(file.Tags)
            );
            new NoteWriter(notebook) { Field = kind }.Write(
                files.Select(file => Locator.One(new BytePath(file.Path))),
                file => new Revision(texts[file.File.Key.ToString()])
            );
        }

        return files;
    }

    private sealed record Known(string Path, string[] Words, string[] Tags);

    private sealed record Asked(string Text, Func<Known, bool> Holds);
}
