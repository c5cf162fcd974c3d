using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Platform.Files;

/// <summary>A file of lines, open for reading at any offset.</summary>
internal sealed class LineFile(OpenFile file) : IDisposable
{
    /// <summary>Room for a JSON string of 1 MiB, with every byte escaped.</summary>
    public const int LongestLine = 8 << 20;

    /// <summary>The file's length when it was opened.</summary>
    public long Length { get; } = file.FindStatus()?.Size ?? 0;

    public BytePath Path => file.Path;

    public static LineFile Open(BytePath path) => new(OpenFile.Open(path, OpenMode.NoFollow | OpenMode.NoWait));

    /// <summary>Fewer bytes, or none, where the file ends earlier.</summary>
    public byte[] Read(long offset, int length)
    {
        byte[] bytes = new byte[length];
        file.Seek(offset);
        return file.Fill(bytes) is int count && count < length ? bytes[..count] : bytes;
    }

    public LineReader LinesFrom(long offset)
    {
        file.Seek(offset);
        return new LineReader(file, LongestLine);
    }

    public void Dispose() => file.Dispose();
}
