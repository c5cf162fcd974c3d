namespace Dirnotes.Bench;

/// <summary>A temporary directory with the trees and homes that benchmarks share, each made on first use.</summary>
internal sealed class Workshop(string bin) : IDisposable
{
    private readonly DirectoryInfo root = Directory.CreateTempSubdirectory("dirnotes-bench-");

    public string Bin => bin;

    public static string FileName(int number) => $"file-{number * 7919L % 1_000_003:0000000}.txt";

    /// <summary>A directory with a home of its own, filled the first time that it is asked for.</summary>
    public Site Site(string name, Action<Site> fill)
    {
        Site site = new(bin, Path.Combine(root.FullName, name), Path.Combine(root.FullName, $"{name}.home"));
        if (!Directory.Exists(site.Directory))
        {
            Directory.CreateDirectory(site.Directory);
            Directory.CreateDirectory(site.Home);
            fill(site);
            site.Peer("sync").Milliseconds();
        }

        return site;
    }

    /// <summary>One directory of empty files, every other one with a note.</summary>
    public Site Flat(int files) =>
        Site($"flat-{files}", site => site.Fill([.. Enumerable.Range(0, files).Select(FileName)]));

    /// <summary>Directories of a hundred empty files, every other one with a note.</summary>
    public Site Tree(int files) =>
        Site($"tree-{files}", site =>
            site.Fill([.. Enumerable.Range(0, files).Select(i => $"d{i / 100:00000}/{FileName(i)}")])
        );

    /// <summary>One directory of JPEGs of twelve megapixels.</summary>
    public Site Photos(int files) => Site($"photos-{files}", site =>
        {
            site.Peer("convert", "-size", "4000x3000", "radial-gradient:orange-navy", "IMG_1.jpg").Milliseconds();
            for (int i = 2; i <= files; i++)
            {
                File.Copy($"{site.Directory}/IMG_1.jpg", $"{site.Directory}/IMG_{i}.jpg");
            }
        });

    public void Dispose() => new Command("/", [], ["/bin/rm", "-rf", root.FullName, Command.Errors]).Milliseconds();
}

internal sealed record Site(string Bin, string Directory, string Home)
{
    public string Database => Path.Combine(Home, ".local/share/dirnotes/dirnotes.db");

    public string[] Environment => [$"HOME={Home}", "LANG=C.UTF-8", "PATH=/usr/bin:/bin"];

    public Command Ours(string name, params string[] arguments) =>
        new(Directory, Environment, [Path.Combine(Bin, name), .. arguments]);

    public Command Peer(string name, params string[] arguments) =>
        new(Directory, Environment, [$"/usr/bin/{name}", .. arguments]);

    public void Create(IEnumerable<string> files, Func<string, string>? content = null)
    {
        foreach (string file in files)
        {
            string path = Path.Combine(Directory, file);
            System.IO.Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllText(path, content?.Invoke(file));
        }
    }

    /// <summary>Removes every note from both homes.</summary>
    public void Forget()
    {
        Ours("xattr", "-rc", ".").Milliseconds();
        Peer("rm", "-f", Database).Milliseconds();
    }

    public void CopyDatabaseTo(Site other)
    {
        System.IO.Directory.CreateDirectory(Path.GetDirectoryName(other.Database)!);
        File.Copy(Database, other.Database, overwrite: true);
    }

    public void Fill(string[] files)
    {
        Create(files);
        foreach (string[] some in files.Where((_, i) => i % 2 == 0).Chunk(25_000))
        {
            Ours("dirnotes-cli", ["-c", "a note of an ordinary length, about this file", .. some]).Milliseconds();
        }
    }
}
