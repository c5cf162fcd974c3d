using System.Text;
using Dirnotes.Platform;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange.Formats;

/// <summary>Something to read notes from. Its content is read when a format first asks for it.</summary>
/// <param name="Directory">Where its relative names start.</param>
/// <param name="Encoding">For text that is not Unicode.</param>
internal sealed record Source(BytePath Path, BytePath Directory, NameMatcher Names, Encoding? Encoding = null)
{
    private const int MaxBytes = 256 << 20;

    public byte[] Bytes
    {
        get => field ??= Read();
        init;
    }

    /// <summary>What the user has said of its dates, if anything.</summary>
    public DateOrder DateOrder { get; init; }

    /// <summary>The columns of a CSV file whose cells are to become <c>name=value</c> tags.</summary>
    public string[] TagColumns { get; init; } = [];

    /// <summary>Told of anything in it that is passed over.</summary>
    public IReporter Reporter { get; init; } = Reporting.Nowhere;

    public Failure Broken(string cause) => new(Path, cause);

    public Failure Broken(int line, string cause) => new($"{Path}:{line}: {cause}");

    public byte[] ReadFrom(OpenFile file)
    {
        long size = FileSystem.Find(Path, follow: true)?.Size ?? 0;
        return (size > MaxBytes ? null : file.ReadToEnd(MaxBytes, expected: (int)size))
            ?? throw Broken("a file of notes cannot be larger than 256 MiB");
    }

    private byte[] Read()
    {
        using OpenFile file = OpenFile.OpenInput(Path);
        return ReadFrom(file);
    }
}
