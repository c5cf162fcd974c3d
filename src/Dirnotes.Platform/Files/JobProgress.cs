namespace Dirnotes.Platform.Files;

/// <summary>How far a long job has come: a part of a known total, or else a count of files.</summary>
/// <param name="What">What the job is doing, or where it is.</param>
internal readonly record struct JobProgress(string What, long Done, long Total = 0)
{
    public override string ToString() =>
        Total > 0 ? $"{Math.Min(100, Done * 100 / Total)}% {What}"
        : Done > 0 ? $"{Done} files  {What}"
        : What;
}
