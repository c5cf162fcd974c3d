using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>How far a long job has come: bytes of a known total, or else a count of files.</summary>
internal readonly record struct JobProgress(BytePath Path, long Done, long TotalBytes = 0)
{
    public override string ToString() =>
        TotalBytes > 0
            ? $"{Math.Min(100, Done * 100 / TotalBytes)}% of {TextLayout.Size(TotalBytes)}  {Path.NameText}"
            : $"{Done} files  {Path}";
}
