namespace Dirnotes.Platform.Files;

/// <summary>
/// Spreads work over the thread pool. PLINQ would read the source on other threads and without limit, while our sources
/// query the database and may be endless.
/// </summary>
internal static class OrderedParallel
{
    /// <summary>Below this many files, starting a thread costs more than it saves.</summary>
    public const int SmallJob = 512;

    /// <summary>A lazy map that yields in the source's order, and holds few results at a time.</summary>
    /// <param name="perTask">How many items are worth one task. The first four tasks' worth needs no thread.</param>
    public static IEnumerable<TResult> MapInParallel<T, TResult>(
        this IEnumerable<T> source,
        Func<T, TResult> map,
        int perTask = SmallJob / 4
    )
        where T : class?
        where TResult : class?
    {
        Queue<Task<TResult[]>> running = [];
        IEnumerable<TResult> Finish(int leaving)
        {
            while (running.Count > leaving)
            {
                foreach (TResult result in running.Dequeue().GetAwaiter().GetResult())
                {
                    yield return result;
                }
            }
        }

        IEnumerable<TResult> Start(T[] items, int number)
        {
            if (number < 4)
            {
                return items.Select(map);
            }

            running.Enqueue(Task.Run(() => Array.ConvertAll(items, map.Invoke)));
            return Finish(leaving: 8 * Environment.ProcessorCount);
        }

        return source.Chunk(perTask).SelectMany(Start).Concat(Finish(leaving: 0));
    }
}
