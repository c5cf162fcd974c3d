using System.Runtime.InteropServices;
using System.Text;
using Dirnotes.Xattr;

namespace Dirnotes.Core.Tests.Model;

/// <summary>What other programs do to files. They know the public attributes by name, and no others.</summary>
internal static partial class Disk
{
    public const string Note = "user.xdg.comment";
    public const string Tags = "user.xdg.tags";

    /// <summary>
    /// The public attributes of a note, in the order in which a write sets them. All others come later.
    /// </summary>
    public static readonly string[] OfNote = [Note, $"{Note}.author", $"{Note}.date"];

    public static XattrFile At(string path) => XattrFile.At(path, followSymlinks: false);

    /// <summary>Every <c>user.*</c> attribute.</summary>
    public static Dictionary<string, byte[]> Attributes(string path) =>
        At(path).GetAll().Where(attribute => attribute.Key.StartsWith("user.")).ToDictionary();

    /// <summary>Whether a file has any attribute beside the public ones.</summary>
    public static bool HasStamp(string path) => Attributes(path).Keys.Except([.. OfNote, Tags]).Any();

    /// <summary>Makes a file's attributes exactly these.</summary>
    public static void SetAttributes(string path, Dictionary<string, byte[]> wanted)
    {
        foreach (string name in Attributes(path).Keys.Except(wanted.Keys))
        {
            At(path).Remove(name);
        }

        foreach ((string name, byte[] value) in wanted)
        {
            At(path).Set(name, value);
        }
    }

    /// <summary>What Dolphin would show.</summary>
    public static Shown InAttributes(string path)
    {
        Dictionary<string, byte[]> all = Attributes(path);
        string? Text(string name) => all.TryGetValue(name, out byte[]? value) ? Encoding.UTF8.GetString(value) : null;
        return new Shown(Text(Note), Text(Tags));
    }

    /// <summary>
    /// Leaves a file as a write would have, if that had been killed when it had set only some attributes.
    /// </summary>
    public static void PutBack(string path, Dictionary<string, byte[]> earlier, string[] alreadyWritten) =>
        SetAttributes(
            path,
            earlier
                .Where(attribute => !alreadyWritten.Contains(attribute.Key))
                .Concat(Attributes(path).Where(attribute => alreadyWritten.Contains(attribute.Key)))
                .ToDictionary()
        );

    /// <summary><c>cp -a</c>.</summary>
    public static void CopyWithAttributes(string from, string to)
    {
        File.WriteAllBytes(to, File.ReadAllBytes(from));
        SetAttributes(to, Attributes(from));
        File.SetLastWriteTimeUtc(to, File.GetLastWriteTimeUtc(from));
    }

    public static void Rename(string from, string to) => Assert.Equal(0, rename(from, to));

    public static void Link(string from, string to) => Assert.Equal(0, link(from, to));

    /// <summary>Files get their times from a clock that moves only every few milliseconds.</summary>
    public static void WaitForNextTick()
    {
        const int Exact = 0;
        const int Coarse = 5;
        static long Now(int clock)
        {
            Span<long> time = stackalloc long[2];
            Assert.Equal(0, clock_gettime(clock, time));
            return (time[0] * 1_000_000_000) + time[1];
        }

        for (long now = Now(Exact); Now(Coarse) <= now; )
        {
            Thread.Sleep(1);
        }
    }

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int rename(string from, string to);

    [LibraryImport("libc", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int link(string from, string to);

    [LibraryImport("libc")]
    private static partial int clock_gettime(int clock, Span<long> time);
}
