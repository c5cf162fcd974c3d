using System.Text;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>
/// Makes thumbnails with the programs that the system has registered for that, and keeps them in the desktop's shared
/// cache.
/// </summary>
internal sealed class Thumbnailers(Variables variables)
{
    /// <summary>The size in pixels of the thumbnails in the cache's <c>large</c> directory.</summary>
    private const int Side = 256;
    private const int LongestEntry = 64 << 10;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    /// <summary>The installed thumbnailers, with the user's own before the system's.</summary>
    private List<Thumbnailer> Registered => field ??= ReadAll();

    /// <summary>
    /// Makes a thumbnail, or returns null if no thumbnailer can. This waits for another program, so it must not run on
    /// the window's thread.
    /// </summary>
    public Owned? Make(BytePath file, FileStatus status)
    {
        BytePath? cache = Host.XdgDirectory(variables, "XDG_CACHE_HOME", ".cache")?.Join("thumbnails/large");
        if (
            cache is null
            || Pictures.MimeType(file) is not { } type
            || !Reporting.Nowhere.Attempt(() => FileSystem.MakeDirectories(cache))
        )
        {
            return null;
        }

        BytePath temporary = AtomicFile.NameIn(cache).WithSuffix(".png");
        bool isMade = Registered.Exists(each =>
            each.Handles(type) && Subprocess.Run(each.CommandFor(file, temporary), Patience)
        );
        Owned? picture = isMade ? Preview.Scaled(temporary, Side) : null;
        if (picture is not null && Pictures.SaveThumbnail(picture, temporary, file, status.Modified))
        {
            FileSystem.TrySetPermissions(temporary, FileSystem.PrivateFile);
            FileSystem.TryRename(temporary, cache.Join(Pictures.ThumbnailName(file)), replace: true);
        }

        FileSystem.TryRemove(temporary);
        return picture;
    }

    private static Thumbnailer? Read(BytePath path)
    {
        string[] lines = SmallFile.Lines(path, LongestEntry);
        string ValueOf(string key) =>
            lines
                .Select(line => line.Split('=', 2, StringSplitOptions.TrimEntries))
                .FirstOrDefault(pair => pair is [_, _] && pair[0] == key)
                ?[1]
            ?? "";

        List<string> command = Subprocess.Split(ValueOf("Exec"));
        return command.Count == 0
            ? null
            : new Thumbnailer(command, ValueOf("MimeType").Split(';', StringSplitOptions.RemoveEmptyEntries));
    }

    private List<Thumbnailer> ReadAll()
    {
        IEnumerable<BytePath?> directories = (variables("XDG_DATA_DIRS") ?? "/usr/local/share:/usr/share")
            .Split(':')
            .Where(directory => directory.StartsWith('/'))
            .Select(directory => new BytePath(directory))
            .Prepend(Host.XdgDirectory(variables, "XDG_DATA_HOME", ".local/share"));
        IEnumerable<BytePath> entries = directories
            .OfType<BytePath>()
            .SelectMany(directory => DirectoryListing.Children(directory.Join("thumbnailers")))
            .Select(entry => entry.Path)
            .Where(path => path.Name.EndsWith(".thumbnailer"u8));
        return [.. entries.Select(Read).OfType<Thumbnailer>()];
    }

    private sealed record Thumbnailer(List<string> Command, string[] Types)
    {
        public bool Handles(string type) => Array.Exists(Types, each => Pictures.IsSameType(each, type));

        public List<string> CommandFor(BytePath input, BytePath output) =>
            Command.ConvertAll(word => Expand(word, input, output));

        /// <summary>
        /// Expands the placeholders in a single pass, so that a <c>%o</c> in a file's own name is not expanded too.
        /// </summary>
        private static string Expand(string word, BytePath input, BytePath output)
        {
            StringBuilder expanded = new();
            for (int i = 0; i < word.Length; i++)
            {
                if (word[i] != '%' || i == word.Length - 1)
                {
                    expanded.Append(word[i]);
                    continue;
                }

                i++;
                expanded.Append(
                    word[i] switch
                    {
                        'i' => input.ToString(),
                        'u' => Desktop.UriOf(input),
                        'o' => output.ToString(),
                        's' => $"{Side}",
                        char other => $"{other}",
                    }
                );
            }

            return expanded.ToString();
        }
    }
}
