using Dirnotes.Platform.Files;

namespace Dirnotes.Platform;

/// <summary>Where work on many files says what went wrong with one of them, before it goes on.</summary>
internal interface IReporter
{
    /// <summary>The work was done, but not as fully as usual.</summary>
    void Warn(string message);

    /// <summary>One of many that differ only in their details.</summary>
    void Warn(string message, string kind) => Warn(message);

    void Fail(Failure failure);

    /// <summary>Something that a person would like to know, and that a script should not have to read.</summary>
    void Remark(string message) { }

    /// <summary>
    /// Any job may call this as often as it likes. It is shown only once the job has proved to be long.
    /// </summary>
    void ShowProgress(JobProgress progress) { }
}

internal static class Reporting
{
    public static IReporter Nowhere => new Silence();

    /// <summary>Runs one step, reports its failure, and returns whether it succeeded.</summary>
    public static bool Attempt(this IReporter reporter, Action step)
    {
        try
        {
            step();
            return true;
        }
        catch (Failure failure)
        {
            reporter.Fail(failure);
            return false;
        }
    }

    /// <summary>The results for the items that did not fail; the others are reported.</summary>
    public static List<TResult> AttemptEach<T, TResult>(
        this IReporter reporter,
        IEnumerable<T> items,
        Func<T, TResult> step
    )
    {
        List<TResult> results = [];
        foreach (T item in items)
        {
            reporter.Attempt(() => results.Add(step(item)));
        }

        return results;
    }

    private sealed class Silence : IReporter
    {
        public void Warn(string message) { }

        public void Fail(Failure failure) { }
    }
}
