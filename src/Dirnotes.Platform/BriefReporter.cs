using Dirnotes.Platform.Files;

namespace Dirnotes.Platform;

/// <summary>Passes on the first messages of each kind, and at its end says how many more there were.</summary>
internal sealed class BriefReporter(IReporter inner) : IReporter
{
    private const int Most = 20;

    private readonly Dictionary<string, int> kinds = [];

    public void Warn(string message) => Warn(message, CauseOf(message));

    public void Warn(string message, string kind)
    {
        if (Counts(kind))
        {
            inner.Warn(message);
        }
    }

    public void Fail(Failure failure)
    {
        if (Counts(CauseOf(failure.Message)))
        {
            inner.Fail(failure);
        }
    }

    public void Remark(string message) => inner.Remark(message);

    public void ShowProgress(JobProgress progress) => inner.ShowProgress(progress);

    public void Finish()
    {
        foreach ((string kind, int count) in kinds.Where(pair => pair.Value > Most))
        {
            inner.Warn($"and {count - Most} more like that ({kind}); --verbose shows them all");
        }
    }

    /// <summary>A message ends with its cause, and any advice follows a semicolon.</summary>
    private static string CauseOf(string message) => message[(message.LastIndexOfAny([':', ';']) + 1)..].Trim();

    private bool Counts(string kind) => (kinds[kind] = kinds.GetValueOrDefault(kind) + 1) <= Most;
}
