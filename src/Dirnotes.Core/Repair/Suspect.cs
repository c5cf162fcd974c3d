using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Repair;

/// <summary>One path in a survey: what the database says about it, and what is on disk there.</summary>
internal sealed class Suspect(BytePath path)
{
    public BytePath Path => path;

    /// <summary>Set when this is no path, but the record of a file that left one before a note was written there.</summary>
    public Tenancy? Tenancy { get; } = Tenancy.Named(path);

    public HistoryEntry? Newest { get; set; }

    public FileRecord? Record { get; set; }

    /// <summary>Null when there is no file, or it may not be looked at.</summary>
    public FileStatus? Status { get; set; }

    /// <summary>Whether there surely is no file.</summary>
    public bool IsMissing { get; set; }

    /// <summary>Whether the walk came by. It does not reach a path that leads through a symlink.</summary>
    public bool WasSeen { get; set; }

    public Note? Attribute { get; set; }

    public XattrError AttributeError { get; set; }

    /// <summary>Whether the recorded file is gone from this path, or has been replaced.</summary>
    public bool IsVacated => IsMissing || (Status is not null && Record?.MayBe(Status) == false);

    /// <summary>Whether the history at this path was written for the file that is here now.</summary>
    public bool IsRecorded => Record is not null && !IsVacated;

    /// <summary>Whether there is a file that the walk did not come by, as behind a symlink to a directory.</summary>
    public bool IsBypassed => !WasSeen && Status is not null;

    /// <summary>The path whose newest entry is this file's note, once histories have moved: the one where it was last written.</summary>
    public Suspect? Described =>
        MovedFrom switch
        {
            null => IsRecorded || MovedTo is null ? this : null,
            { } source when IsRecorded || (source.IsBypassed && !IsVacated) => IsEchoedBy(source)
                ? this
                : LastWritten(this, source),
            { } source => source,
        };

    /// <summary>The paths whose histories belong to the file that is here now. It has several when it was noted between moves.</summary>
    public Suspect[] Sources { get; set; } = [];

    /// <summary>The last of those paths.</summary>
    public Suspect? MovedFrom => Sources.Length == 0 ? null : Sources.Aggregate(LastWritten);

    public Suspect? MovedTo { get; set; }

    /// <summary>Why it was not matched to a file that resembles it.</summary>
    public string? Doubt { get; set; }

    /// <summary>By rowid, since dates are in order only within one path's history.</summary>
    private static Suspect LastWritten(Suspect one, Suspect other) =>
        other.Newest?.Id > (one.Newest?.Id ?? 0) ? other : one;

    /// <summary>Whether a hard link's newest entry is only what a repair read in the attribute that this file's note did not reach.</summary>
    private bool IsEchoedBy(Suspect link) =>
        Record is { Answer: not AttributeAnswer.Took }
        && link.Record is { Answer: AttributeAnswer.Took }
        && (link.Newest?.Note is null ? link.Newest?.Author is null : link.Record.Attribute == Record.Attribute);
}
