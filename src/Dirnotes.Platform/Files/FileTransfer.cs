using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Platform.Files;

internal enum TransferKind
{
    Copy,
    Move,
}

/// <summary>One source and the exact path that it goes to, checked but not yet acted on.</summary>
/// <param name="Existing">What is at the destination now.</param>
internal sealed record TransferStep(
    LocatedFile Source,
    BytePath Destination,
    BytePath DestinationKey,
    FileStatus? Existing
)
{
    /// <summary>Whether the step only changes the letter case of a name, on a filesystem that ignores case.</summary>
    public bool IsRespelling { get; init; }

    /// <summary>
    /// The files that the step is going to replace, and the directories that it is going to merge into.
    /// </summary>
    public IEnumerable<LocatedFile> Overwritten() =>
        Existing is null
            ? []
            : new TreeWalker()
                .Walk(Source.Key)
                .Select(entry => LocatedFile.At(entry.Path.Rebase(Source.Key, DestinationKey)))
                .OfType<LocatedFile>();
}

/// <summary>Copies and moves files as cp and mv do. A subclass carries along what is kept of them elsewhere.</summary>
internal abstract class FileTransfer(TransferKind kind, IReporter reporter)
{
    private readonly LetterCase letterCase = new();

    protected TransferKind Kind => kind;

    private string Verb => kind == TransferKind.Copy ? "copy" : "move";

    /// <summary>Works out where each source goes, as cp and mv do, and reports those that cannot go.</summary>
    public List<TransferStep> Plan(
        IReadOnlyList<BytePath> sources,
        BytePath destination,
        ExitStatus notDirectory = ExitStatus.Failure
    )
    {
        if (destination.Bytes.IsEmpty)
        {
            throw new Failure("the destination is an empty name");
        }

        bool isRespelling =
            sources is [BytePath only]
            && !FileSystem.IsMissing(only)
            && !FileSystem.IsMissing(destination)
            && StepTo(Locator.One(only), destination).IsRespelling;
        bool into = FileSystem.IsDirectory(destination) && !isRespelling;
        if (!into && sources.Count > 1)
        {
            throw new Failure($"{destination}: several sources need a directory to go into", notDirectory);
        }

        Locator locator = new();
        HashSet<BytePath> taken = [];
        return reporter.AttemptEach(sources, path =>
        {
            LocatedFile source = locator.Locate(path);

            // "dir/." stands for the directory's contents.
            BytePath target = !into ? destination : destination.Join(path.EndsInDots ? "."u8 : source.Key.Name);
            TransferStep step = StepTo(source, target);
            return
                (Objection(step) ?? (taken.Add(step.DestinationKey) ? null : $"another source also goes to {target}"))
                    is { } objection
                ? throw new Failure(path, $"cannot {Verb}: {objection}")
                : step;
        });
    }

    /// <summary>Carries out the steps and returns those that were done. Cancelling keeps what is finished.</summary>
    public List<TransferStep> Run(IReadOnlyList<TransferStep> steps, CancellationToken cancellation)
    {
        Before(steps);
        List<Placed> placed = [];
        try
        {
            foreach (TransferStep step in steps)
            {
                cancellation.ThrowIfCancellationRequested();
                reporter.Attempt(() => placed.Add(Place(step, cancellation)));
            }
        }
        finally
        {
            WarnOfLostAttributes(placed);
            bool carried = After(placed);
            foreach (Placed copy in placed.Where(item => kind == TransferKind.Move && item.Copier is not null))
            {
                reporter.Attempt(() => RemoveSource(copy, carried));
            }
        }

        return placed.ConvertAll(item => item.Step);
    }

    /// <summary>Whether <see cref="After"/> takes care of an attribute that the destination has refused.</summary>
    protected abstract bool IsKeptElsewhere(string attribute);

    /// <summary>Runs before any file is touched. It may fail, and so call the transfer off.</summary>
    protected abstract void Before(IReadOnlyList<TransferStep> steps);

    /// <summary>Runs before any source of a move between drives is removed. Returns whether it has succeeded.</summary>
    protected abstract bool After(List<Placed> placed);

    private TransferStep StepTo(LocatedFile source, BytePath target)
    {
        BytePath key = new Locator().Names(target).Key;
        if (FileSystem.Find(target) is not { } existing)
        {
            return new TransferStep(source, target, letterCase.TrueSpelling(key), null);
        }

        // On a filesystem that ignores case, the destination of `mv a.jpg A.JPG` seems to exist, but is the source
        // itself.
        BytePath spelled = letterCase.TrueSpelling(key);
        bool isRespelling = kind == TransferKind.Move && spelled == source.Key && !key.Name.SequenceEqual(spelled.Name);
        return isRespelling
            ? new TransferStep(source, target, spelled.Parent.Join(key.Name), null) { IsRespelling = true }
            : new TransferStep(source, target, spelled, existing);
    }

    /// <summary>
    /// Changes a name's letter case by way of a temporary name, because some filesystems treat the direct rename as a
    /// no-op.
    /// </summary>
    private static void Respell(TransferStep step)
    {
        BytePath between = step.DestinationKey.WithSuffix(".renaming");
        FileSystem.Rename(step.Source.Key, between, replace: false);
        if (FileSystem.TryRename(between, step.DestinationKey, replace: false) is { Failed: true } error)
        {
            FileSystem.Rename(between, step.Source.Key, replace: false);
            throw new Failure(step.DestinationKey, error);
        }
    }

    /// <summary>A move may drop any other attribute only if the destination does not support it.</summary>
    private bool IsNote(AttributeRefusal refusal) => refusal.Name?.ToString() is { } name && IsKeptElsewhere(name);

    /// <summary>
    /// Warns of attributes that were not copied. Notes and tags get no warning, because the database keeps them.
    /// </summary>
    private void WarnOfLostAttributes(List<Placed> placed)
    {
        IEnumerable<IGrouping<string, BytePath>> byRefusal = placed
            .SelectMany(item => item.Copier?.Refusals ?? [])
            .Where(each => !IsNote(each.Refusal))
            .GroupBy(each => each.Refusal.ToString(), each => each.Copy);
        foreach (IGrouping<string, BytePath> copies in byRefusal)
        {
            reporter.Warn(
                $"{Wording.FirstAndOthers(copies.First(), copies.Count())}: attributes not kept: {copies.Key}"
            );
        }
    }

    private void RemoveSource(Placed copy, bool notesCarried)
    {
        if (
            copy.Copier!.Refusals.Select(each => each.Refusal)
                .FirstOrDefault(each => IsNote(each) ? !notesCarried : !each.IsUnsupported) is
            { } refusal
        )
        {
            throw new Failure(
                copy.Step.Source.Path,
                $"copied, but not removed: {(IsNote(refusal) ? "its notes" : "an attribute")} would be lost: {refusal}"
            );
        }

        copy.Copier!.Source.Remove();
    }

    private string? Objection(TransferStep step)
    {
        (LocatedFile source, BytePath destination, BytePath key, FileStatus? existing) = step;
        bool directory = source.Status.IsDirectory;
        InodeId? reached = FileSystem.Find(destination, follow: true)?.Id;
        if (
            existing is not null
            && (
                key == source.Key
                || existing.Id == source.Status.Id
                || reached == source.Status.Id
                || existing.Id == FileSystem.Find(source.Path, follow: true)?.Id
            )
        )
        {
            return $"{destination} is the same file";
        }

        return directory && key.IsWithin(source.Key) ? $"{destination} is inside it"
            : kind == TransferKind.Move && source.Path.EndsInDots ? "name it from its parent directory"
            : kind == TransferKind.Move && directory && Locator.IsSymlink(source.Path)
                ? "it is a symlink; name it without the final /"
            : existing is null
                ? (!directory && destination.Bytes[^1] == '/' ? $"{destination} is not a directory" : null)
            : existing.IsDirectory != directory ? $"{destination} is {(directory ? "not " : "")}a directory"
            : directory && source.Key.IsWithin(key) ? $"it is inside {destination}"
            : directory && kind == TransferKind.Move && new TreeWalker().Walk(destination).Skip(1).Any()
                ? $"{destination} is a directory that is not empty"
            : null;
    }

    private Placed Place(TransferStep step, CancellationToken cancellation)
    {
        if (step.IsRespelling)
        {
            Respell(step);
            return new Placed(step, null);
        }

        if (kind == TransferKind.Move)
        {
            OsError error = FileSystem.TryRename(
                step.Source.Key,
                step.DestinationKey,
                replace: step.Existing is not null
            );
            if (error.Kind != Errno.CrossDevice)
            {
                return error.Failed
                    ? throw new Failure(step.Source.Path, $"cannot move to {step.Destination}: {error.Message}")
                    : new Placed(step, null);
            }

            if (!FileSystem.IsWritable(step.Source.Key.Parent))
            {
                throw new Failure(step.Source.Path, "cannot move: its directory is not writable");
            }
        }

        TreeCopier copier = new(SourceTree.Read(step.Source.Key, cancellation), reporter, cancellation)
        {
            WritesToDevices = kind == TransferKind.Copy,
        };
        copier.Copy(step.DestinationKey, replace: step.Existing is not null);
        return new Placed(step, copier);
    }
}

/// <summary>A step whose files are at the destination.</summary>
/// <param name="Copier">Null when the source was renamed.</param>
internal sealed record Placed(TransferStep Step, TreeCopier? Copier);
