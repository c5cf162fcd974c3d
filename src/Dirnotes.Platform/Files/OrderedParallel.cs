using System.Runtime.ExceptionServices;

namespace Dirnotes.Platform.Files;

/// <summary>
/// A lazy map that runs on every core, yet yields in the source's order and holds few results at a time.
/// </summary>
internal static class OrderedParallel
{
    /// <summary>Below this many items, starting a thread costs more than it saves.</summary>
    internal const int SmallJob = 512;

    private const int BatchSize = 128;

    /// <summary>Enough to keep the other cores busy while the caller prints a page.</summary>
    private static int BatchesAhead => 16 + (4 * Environment.ProcessorCount);

    public static IEnumerable<TResult> MapInParallel<T, TResult>(this IEnumerable<T> source, Func<T, TResult> map)
        where T : class?
        where TResult : class? => Map(source, map, new Pace(SmallJob, BatchSize, BatchesAhead));

    /// <summary>
    /// Like <see cref="MapInParallel"/>, for items that are each as much work as a few hundred files.
    /// </summary>
    public static IEnumerable<TResult> MapEachInParallel<T, TResult>(this IEnumerable<T> source, Func<T, TResult> map)
        where T : class?
        where TResult : class? => Map(source, map, new Pace(Alone: 4, BatchSize: 2, BatchesAhead));

    /// <summary>
    /// Maps the indexes from 0 up to <c>count</c> in ranges of <c>pageSize</c>, which avoids allocating an object for
    /// each index.
    /// </summary>
    public static IEnumerable<TResult> MapPages<TResult>(int count, int pageSize, Func<Range, TResult> map)
        where TResult : class
    {
        IEnumerable<Page> Pages()
        {
            for (int first = 0; first < count; first += pageSize)
            {
                yield return new Page(first..Math.Min(first + pageSize, count));
            }
        }

        int alone = count > SmallJob ? 0 : int.MaxValue;
        Pace pace = new(alone, BatchSize: 1, Math.Max(1, BatchesAhead * BatchSize / pageSize));
        return Map(Pages(), page => map(page.Positions), pace);
    }

    /// <summary>
    /// Runs two actions. The first runs on the calling thread, and the second runs in parallel if <c>worthAThread</c>
    /// is set, or else afterwards.
    /// </summary>
    public static void Both(Action first, Action second, bool worthAThread)
    {
        if (!worthAThread)
        {
            first();
            second();
            return;
        }

        using Crew<Action, Action> crew = new(action =>
        {
            action();
            return action;
        });
        Batch<Action, Action> batch = new() { Items = { second } };
        crew.Offer(batch);
        first();
        crew.Finish(batch);
        batch.Thrown?.Throw();
    }

    private static IEnumerable<TResult> Map<T, TResult>(IEnumerable<T> source, Func<T, TResult> map, Pace pace)
        where T : class?
        where TResult : class?
    {
        using IEnumerator<T> items = source.GetEnumerator();
        for (int done = 0; done < pace.Alone || Environment.ProcessorCount == 1; done++)
        {
            if (!items.MoveNext())
            {
                yield break;
            }

            yield return map(items.Current);
        }

        using Crew<T, TResult> crew = new(map);
        Queue<Batch<T, TResult>> inFlight = [];
        for (bool more = true; more || inFlight.Count > 0; )
        {
            if (more && inFlight.Count < pace.BatchesAhead)
            {
                Batch<T, TResult> batch = new();
                while (batch.Items.Count < pace.BatchSize && (more = items.MoveNext()))
                {
                    batch.Items.Add(items.Current);
                }

                inFlight.Enqueue(batch);
                crew.Offer(batch);
                continue;
            }

            Batch<T, TResult> oldest = inFlight.Dequeue();
            crew.Finish(oldest);
            foreach (TResult result in oldest.Results)
            {
                yield return result;
            }

            oldest.Thrown?.Throw();
        }
    }

    /// <param name="Alone">How many items the caller maps before it starts a thread.</param>
    private sealed record Pace(int Alone, int BatchSize, int BatchesAhead);

    private sealed record Page(Range Positions);

    private sealed class Batch<T, TResult>
    {
        public List<T> Items { get; } = new(BatchSize);

        public List<TResult> Results { get; } = new(BatchSize);

        public ExceptionDispatchInfo? Thrown { get; set; }

        public bool IsDone { get; set; }
    }

    /// <summary>
    /// One thread fewer than there are cores: the caller works too, whenever it would otherwise wait.
    /// </summary>
    private sealed class Crew<T, TResult> : IDisposable
    {
        private const int MostThreads = 16;
        private const int StackSize = 512 * 1024;

        private readonly Queue<Batch<T, TResult>> waiting = [];
        private readonly List<Thread> threads = [];
        private readonly Func<T, TResult> map;
        private bool dismissed;

        public Crew(Func<T, TResult> map)
        {
            this.map = map;
            try
            {
                while (threads.Count < Math.Min(Environment.ProcessorCount - 1, MostThreads))
                {
                    Thread thread = new(() => WorkUntil(() => dismissed), StackSize) { IsBackground = true };
                    thread.Start();
                    threads.Add(thread);
                }
            }
            catch (OutOfMemoryException)
            {
                // A limit on threads or memory only makes the job slower.
            }
        }

        public void Offer(Batch<T, TResult> batch)
        {
            lock (waiting)
            {
                waiting.Enqueue(batch);
                Monitor.Pulse(waiting);
            }
        }

        public void Finish(Batch<T, TResult> batch) => WorkUntil(() => batch.IsDone);

        public void Dispose()
        {
            lock (waiting)
            {
                dismissed = true;
                Monitor.PulseAll(waiting);
            }

            threads.ForEach(thread => thread.Join());
        }

        private void WorkUntil(Func<bool> enough)
        {
            while (Take(enough) is { } batch)
            {
                try
                {
                    batch.Items.ForEach(item => batch.Results.Add(map(item)));
                }
                catch (Exception exception)
                {
                    batch.Thrown = ExceptionDispatchInfo.Capture(exception);
                }

                lock (waiting)
                {
                    batch.IsDone = true;
                    Monitor.PulseAll(waiting);
                }
            }
        }

        private Batch<T, TResult>? Take(Func<bool> enough)
        {
            lock (waiting)
            {
                while (!enough())
                {
                    if (waiting.TryDequeue(out Batch<T, TResult>? batch))
                    {
                        return batch;
                    }

                    Monitor.Wait(waiting);
                }

                return null;
            }
        }
    }
}
