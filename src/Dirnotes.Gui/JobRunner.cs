using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Files;

namespace Dirnotes.Gui;

/// <summary>
/// Runs the model's jobs on background threads. Jobs that write run one after another; the other jobs start
/// immediately.
/// </summary>
internal sealed class JobRunner(MainLoop loop)
{
    private readonly Queue<Job> writes = [];

    /// <summary>Called with a long job's progress, and with null when a job ends.</summary>
    public Action<Job, JobProgress?>? Progressed { get; set; }

    public Action? WritesDone { get; set; }

    public bool IsWriting => writes.Count > 0;

    public void Start(Job job)
    {
        if (job.Writes)
        {
            writes.Enqueue(job);
        }

        if (!job.Writes || writes.Count == 1)
        {
            Launch(job);
        }
    }

    private void Launch(Job job)
    {
        job.Progressed = progress => loop.Post(() => Progressed?.Invoke(job, progress));
        new Thread(() =>
        {
            job.Work();
            loop.Post(() => Finish(job));
        })
        {
            IsBackground = true,
        }.Start();
    }

    private void Finish(Job job)
    {
        if (job.Writes)
        {
            writes.Dequeue();
            if (writes.TryPeek(out Job? next))
            {
                Launch(next);
            }
        }

        Progressed?.Invoke(job, null);
        job.Finish();
        if (job.Writes && !IsWriting)
        {
            WritesDone?.Invoke();
        }
    }
}
