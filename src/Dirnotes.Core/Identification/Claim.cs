using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Identification;

/// <summary>
/// "This file on disk may be that version of a known file, or its successor, because of this evidence."
/// </summary>
/// <param name="Version">One of the known file's versions, usually its latest.</param>
internal sealed record Claim(KnownFile Known, FileVersion Version, DiskFile DiskFile, Evidence Evidence)
{
    /// <summary>A claim on a known file's latest version.</summary>
    public Claim(KnownFile known, DiskFile diskFile, Evidence evidence)
        : this(known, known.Latest, diskFile, evidence) { }

    /// <summary>
    /// Ranks claims with the same evidence; the greater wins. If two files have a lost file's content, the one that
    /// also has its name is the closer.
    /// </summary>
    public int Closeness { get; init; }

    /// <summary>Why the claim cannot be accepted, even if it has no rival. It is then only shown to the user.</summary>
    public string? Objection { get; init; }

    /// <summary>
    /// Whether the history is only lent, and goes back if the original returns. That is so for a copy without
    /// attributes.
    /// </summary>
    public bool IsLoan { get; init; }
}

/// <summary>A claim that was neither accepted nor beaten by a better one.</summary>
/// <param name="Reason">In words for the user.</param>
internal sealed record Doubt(Claim Claim, string Reason);
