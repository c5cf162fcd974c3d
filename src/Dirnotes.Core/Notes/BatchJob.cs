using Dirnotes.Core.Identification;
using Dirnotes.Core.LogTraffic;
using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Platform.Files;

namespace Dirnotes.Core.Notes;

/// <summary>
/// Work on any number of files, one <see cref="Batch"/> after another. After every eighth batch, the job pauses so that
/// a waiting writer gets the lock. The attributes of one batch are written while the next batch is busy with the
/// database. That is safe without the lock, because attributes may be late.
/// </summary>
internal sealed class BatchJob(Notebook notebook, DiskView disk, Sending sent)
{
    /// <summary>Whether to leave nothing for the next command to store, at the price of a second commit.</summary>
    public bool IsUpkeep { get; init; }

    /// <summary>The values that the attributes did not take.</summary>
    public List<Refusal> Refusals { get; } = [];

    /// <summary>How many items have been committed. A batch that fails has changed nothing.</summary>
    public int Done { get; set; }

    /// <param name="filesOf">Any of the files that a page is about, to tell which synced folders it concerns.</param>
    /// <param name="committed">Called after each batch.</param>
    public void Run<T>(
        List<T> items,
        Func<T[], IEnumerable<LocatedFile>> filesOf,
        Action<T[], Batch> work,
        Action? committed = null
    )
    {
        const int MostReceiptsToLeave = 32;
        (List<AttributeUpdate> unwritten, List<Receipt> receipts) = ([], []);
        int left = items.Count;
        int total = Done == 0 ? items.Count : 0;
        foreach (T[] page in items.Chunk(Batch.Size))
        {
            if (Done > 0)
            {
                // Between two batches, little is alive. A collection at any other moment would copy a whole batch.
                GC.Collect(0);
                Thread.Sleep(Done % (8 * Batch.Size) == 0 ? WriteTurn.PollingInterval + 1 : 0);
            }
            // Three batches overlap: this one is stored, the last one gets its attributes, and the receipts of the one
            // before that go into this commit.
            List<AttributeUpdate> toWrite = unwritten;
            Task<List<Receipt>> writing =
                toWrite.Count == 0
                    ? Task.FromResult<List<Receipt>>([])
                    : Task.Run(() => Finish(toWrite.ConvertAll(update => update.Write(notebook))));
            Batch? batch = null;
            try
            {
                batch = new Batch(notebook, disk, filesOf(page), sent);
                batch.Tables.Files.Confirm(receipts);
                work(page, batch);
                (unwritten, receipts) = (batch.Commit(), writing.GetAwaiter().GetResult());
                (Done, left) = (Done + page.Length, left - page.Length);
                committed?.Invoke();
                notebook.Reporter.ShowProgress(new JobProgress("writing", Done, total));
                if (left == 0)
                {
                    receipts.AddRange(Finish([.. unwritten.MapInParallel(update => update.Write(notebook))]));
                    batch.Tables.Confirm(receipts, mayWait: !IsUpkeep && receipts.Count <= MostReceiptsToLeave);
                    batch.OutlastFileClock();
                }
            }
            finally
            {
                // A batch that fails must not cut short the attributes of the one before it.
                Task.WaitAny(writing);
                batch?.Dispose();
                batch = null;
            }
        }
    }

    /// <summary>Changes known files in the database alone, and sends what that makes due.</summary>
    public void Change(List<long> ids, Action<KnownFile, Batch> change) =>
        Run(
            ids,
            _ => [],
            (page, batch) =>
            {
                foreach (KnownFile known in batch.Tables.Files.Get(page))
                {
                    change(known, batch);
                    batch.Tables.Files.Save(known);
                }
            }
        );

    private List<Receipt> Finish(List<AttributeUpdate> written)
    {
        AttributeUpdate.Flush(written, notebook.Database.Device);
        Refusals.AddRange(written.SelectMany(update => update.Refusals));
        return [.. written.Select(update => update.Receipt).OfType<Receipt>()];
    }
}
