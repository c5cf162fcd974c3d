using Dirnotes.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Repair;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Sync;
using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Microsoft.Data.Sqlite;

namespace Dirnotes.Core.Tests.Model;

/// <summary>
/// One user's dirnotes, without the cost of a process. This is the only file of the model tests that knows Core's
/// types. Each method is one command: it opens the database, does its work, and closes it. A failure is thrown.
/// </summary>
internal sealed class Driver(string home) : IReporter
{
    public List<string> Warnings { get; } = [];

    private string Database => $"{home}/db";

    /// <summary><c>dirnotes set</c>, or <c>clear</c> if the text is empty.</summary>
    /// <param name="date">What this machine's clock says, if not the real time.</param>
    public void Set(string[] paths, string text, string? date = null) => Write(paths, Field.Note, _ => text, date);

    public void Append(string path, string text) => Write([path], Field.Note, had => Note.Append(had, text), null);

    public void Tag(string path, string tag, string? date = null) =>
        Write([path], Field.Tags, had => TagSet.Union(had?.Text, tag), date);

    public void Untag(string path, string tag, string? date = null) =>
        Write([path], Field.Tags, had => TagSet.Merge(tag, had?.Text, null), date);

    /// <summary>
    /// Makes the last write look as if it was killed before it could record that its attributes are written.
    /// </summary>
    public void LoseReceipts() => File.Delete($"{Database}{LockFile.OfWriter}");

    /// <summary><c>dirnotes undo</c>, without a file.</summary>
    public void Undo() => Run(notebook => new CommandUndo(notebook).Run(new Operation(notebook.Author, isUndo: true)));

    /// <summary><c>dirnotes get</c> and <c>dirnotes tags</c>.</summary>
    public Shown Get(string path)
    {
        NotedFile file = Read(path);
        return new Shown(file.State.Shown?.Text, file.Tags.Shown?.Text);
    }

    /// <summary><c>dirnotes ls</c>, by name.</summary>
    public Dictionary<string, Shown> List(string directory) =>
        Run(notebook =>
            new NoteReader(notebook)
                .List(Locator.Directory(new BytePath(directory)), Details.Tags)
                .ToDictionary(
                    file => file.Path.NameText,
                    file => new Shown(file.State.Shown?.Text, file.Tags.Shown?.Text)
                )
        );

    /// <summary><c>dirnotes history</c> and then <c>history --tags</c>, each with its oldest entry first.</summary>
    public Change[] History(string path) =>
        [
            .. from each in Read(path).Fields
            from entry in each.History.Entries
            select new Change(
                entry.Field == Field.Tags,
                entry.Text ?? "",
                entry.Date,
                entry.Id.ToString(),
                [.. entry.Parents.Select(parent => parent.ToString()).Order()]
            ),
        ];

    public void Copy(string from, string to) => Transfer(TransferKind.Copy, from, to);

    public void Move(string from, string to) => Transfer(TransferKind.Move, from, to);

    /// <summary><c>dirnotes-cli -z</c>, which drops all but the newest entries of one file.</summary>
    public void Prune(string path) =>
        Run(notebook => new Pruning(notebook).DropOldEntries([new NoteReader(notebook).KnownAs(Locate(path)).Id]));

    public void Repair(string directory) =>
        Run(notebook => new Repairer(notebook, new Scope(new BytePath(directory))).Run());

    /// <summary>
    /// The lines of <c>dirnotes status</c> that a repair would mend. Doubts and orphans are left out.
    /// </summary>
    public string[] Status(string directory) =>
        Run(notebook =>
            new Repairer(notebook, new Scope(new BytePath(directory))) { IsDryRun = true }
                .Run()
                .Findings.Where(step => step.IsCertain)
                .Select(step => $"{step.Trouble} {step.Remedy} {step.Paths(null)}")
                .ToArray()
        );

    /// <summary><c>dirnotes sync</c>, which also joins the folder.</summary>
    public void Sync(string folder) =>
        Run(notebook =>
            new FolderSync(notebook, new BytePath(folder)).Run(publishesHistory: false, publishesAll: false)
        );

    /// <summary>
    /// Runs a statement on the <c>dirnotes</c> table as another program would, and returns one column.
    /// </summary>
    public List<string> Sql(string statement)
    {
        List<string> values = [];
        using SqliteConnection connection = new($"Data Source={Database};Pooling=False");
        connection.Open();
        using SqliteCommand command = new(statement, connection);
        using SqliteDataReader reader = command.ExecuteReader();
        while (reader.Read())
        {
            values.Add(reader.GetString(0));
        }

        return values;
    }

    void IReporter.Warn(string message) => Warnings.Add(message);

    void IReporter.Fail(Failure failure) => Assert.Fail(failure.Message);

    private static LocatedFile Locate(string path) => Locator.One(new BytePath(path));

    private NotedFile Read(string path) => Run(notebook => new NoteReader(notebook).Read([Locate(path)])[0]);

    private void Write(string[] paths, Field kind, Func<Note?, string> change, string? date) =>
        Run(notebook => new NoteWriter(notebook) { Field = kind }.Write(paths.Select(Locate), file =>
            {
                string text = change(file.State.Shown);
                return date is null ? new Revision(text) : new Revision(new Note(text, "user", date));
            }));

    private void Transfer(TransferKind kind, string from, string to) =>
        Do(notebook =>
        {
            Transfer transfer = new(notebook, kind);
            transfer.Run(transfer.Plan([new BytePath(from)], new BytePath(to)), default);
        });

    private T Run<T>(Func<Notebook, T> command)
    {
        using Notebook notebook = Open();
        return command(notebook);
    }

    private void Do(Action<Notebook> command)
    {
        using Notebook notebook = Open();
        command(notebook);
    }

    private Notebook Open() =>
        new(new Settings { Database = new BytePath(Database) }, name => name == "HOME" ? home : null, this);
}
