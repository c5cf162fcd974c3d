using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Text;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;

namespace Dirnotes.Platform.Files;

/// <summary>A private directory for the files that another program works on. Disposing it removes it.</summary>
internal sealed class TemporaryTree : IDisposable
{
    public TemporaryTree() => FileSystem.MakeDirectory(Path);

    public BytePath Path { get; } = AtomicFile.NameIn(Host.TemporaryDirectory(Host.Variable));

    /// <summary>Removes a file or tree that this process made, as far as it can.</summary>
    public static void Remove(BytePath root)
    {
        bool isDirectory = FileSystem.Find(root)?.IsDirectory == true;
        if (isDirectory)
        {
            // The copy of a read-only directory could not be emptied.
            FileSystem.TrySetPermissions(root, FileSystem.PrivateDirectory);
            DirectoryListing.Children(root).ForEach(entry => Remove(entry.Path));
        }

        FileSystem.TryRemove(root, isDirectory);
    }

    public void Write(string name, byte[] content)
    {
        using OpenFile file = OpenFile.Open(Path.Join(name), OpenMode.Write | OpenMode.CreateNew);
        file.Write(content);
    }

    /// <summary>Runs a shell command with some input, and returns its status and its output.</summary>
    public (int Status, byte[] Output) Run(BytePath directory, string command, string input)
    {
        static string Word(BytePath path) => ShellWord.Quoted(path.ToString());
        Write("in", LosslessUtf8.Encode(input));
        int status = Host.RunShell(
            $"exec <{Word(Path.Join("in"))} >{Word(Path.Join("out"))} 2>/dev/null; cd {Word(directory)} && {command}"
        );
        return (status, OpenFile.ReadAll(Path.Join("out"), mostMebibytes: 1024));
    }

    public void Dispose() => Remove(Path);
}
