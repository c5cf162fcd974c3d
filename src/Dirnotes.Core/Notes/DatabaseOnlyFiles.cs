using Dirnotes.Platform;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Counts the files that could not take a change in their attributes, so that a command says so once for each cause.
/// </summary>
internal sealed class DatabaseOnlyFiles(IReporter reporter)
{
    private readonly OrderedDictionary<string, (BytePath First, int Count)> byMessage = [];

    /// <param name="message">What has happened to the file and why, without its name.</param>
    public void Add(BytePath file, string message)
    {
        (BytePath first, int count) = byMessage.GetValueOrDefault(message, (file, 0));
        byMessage[message] = (first, count + 1);
    }

    public void Report()
    {
        foreach ((string message, (BytePath first, int count)) in byMessage)
        {
            reporter.Warn($"{Wording.FirstAndOthers(first, count)}: {message}");
        }

        byMessage.Clear();
    }
}
