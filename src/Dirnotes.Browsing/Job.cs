using System.Diagnostics.CodeAnalysis;
using Dirnotes.Core.Notes;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;

namespace Dirnotes.Browsing;

/// <summary>What the browser model needs from whatever draws it.</summary>
internal interface IBrowserHost
{
    /// <summary>
    /// Calls <see cref="Job.Work"/> on any thread, then <see cref="Job.Finish"/> on the model's. Jobs that write run in
    /// order.
    /// </summary>
    void Start(Job job);

    /// <summary>Runs an action on the model's thread, soon. Any thread may ask.</summary>
    void Post(Action action);

    /// <param name="verb">What agreeing does, such as "Overwrite".</param>
    void Confirm(string question, string verb, IReadOnlyList<Detail> details, Action<bool> answered);
}

/// <summary>One item of the list that is shown with a question. Both parts are escaped.</summary>
internal sealed record Detail(string Title, string Text);

internal sealed record Message(string Text, bool IsError);

/// <summary>
/// Work that may take long. It has a notebook of its own, and touches the model only when it has finished.
/// </summary>
[SuppressMessage(
    "Design",
    "CA1001",
    Justification = "A source without a timer holds nothing, and a finished job may still be cancelled."
)]
internal sealed class Job(Func<IReporter, Notebook> open, Action<Job, Notebook> work, Action<Job> finish) : IReporter
{
    private readonly CancellationTokenSource source = new();
    private readonly List<Message> messages = [];
    private long progressDue = Environment.TickCount64 + 200;

    public required string Title { get; init; }

    public bool Writes { get; init; }

    /// <summary>Called on the working thread, ten times a second, once the job has proved to take long.</summary>
    public Action<JobProgress>? Progressed { get; set; }

    public CancellationToken Cancellation => source.Token;

    public bool Failed => messages.Exists(message => message.IsError);

    /// <summary>The first error, or else the first warning, and how many more there were.</summary>
    public Message? Summary =>
        (messages.Find(message => message.IsError) ?? messages.FirstOrDefault()) is { } first
            ? first with
            {
                Text = messages.Count > 1 ? $"{first.Text} (and {messages.Count - 1} more)" : first.Text,
            }
            : null;

    /// <summary>A job that only reads ends here once it is cancelled.</summary>
    public void ShowProgress(JobProgress progress)
    {
        if (!Writes)
        {
            Cancellation.ThrowIfCancellationRequested();
        }

        if (Environment.TickCount64 >= progressDue)
        {
            progressDue = Environment.TickCount64 + 100;
            Progressed?.Invoke(progress);
        }
    }

    public void Cancel() => source.Cancel();

    public void Warn(string message) => messages.Add(new Message(message, IsError: false));

    public void Fail(Failure failure) => messages.Add(new Message(failure.Message, IsError: true));

    public void Work()
    {
        try
        {
            Cancellation.ThrowIfCancellationRequested();
            using Notebook notebook = open(this);
            work(this, notebook);
        }
        catch (Exception exception)
        {
            Fail(
                exception as Failure
                    ?? new Failure(
                        exception is OperationCanceledException ? $"{Title} was cancelled"
                        : exception is OutOfMemoryException ? Failure.OutOfMemory
                        : $"internal error: {exception.Message}"
                    )
            );
        }
    }

    public void Finish() => finish(this);
}
