using Dirnotes.Core.Values;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Core.Config;

/// <summary>Finds the config and the database, and writes a config on the first run.</summary>
internal sealed class ConfigLoader(Variables variables, string systemConfig = "/etc/dirnotes.conf")
{
    private readonly BytePath? home = Host.HomeDirectory(variables);

    private List<BytePath> UserConfigs => Places("XDG_CONFIG_HOME", ".config", "dirnotes.conf");

    private List<BytePath> DefaultDatabases => Places("XDG_DATA_HOME", ".local/share", "dirnotes.db");

    public Settings Load(string? named)
    {
        if ((named ?? variables("DIRNOTES_CONFIG")) is { } chosen)
        {
            using OpenFile file = OpenFile.TryOpen(new BytePath(chosen), OpenMode.Read, out OsError error)
                ?? throw Unreadable(new BytePath(chosen), error);
            return Interpret(ConfigFile.Read(file));
        }

        foreach (BytePath path in (BytePath[])[.. UserConfigs, new(systemConfig)])
        {
            using OpenFile? file = OpenFile.TryOpen(path, OpenMode.Read, out OsError error);
            if (file is not null)
            {
                return Interpret(ConfigFile.Read(file));
            }

            // A config that is there but unreadable may name another database, so going on without it would split the
            // notes.
            if (error.Kind != Errno.NoEntry && FileSystem.Find(path) is not null)
            {
                throw Unreadable(path, error);
            }
        }

        BytePath? database = ChooseDatabase(null);
        return new Settings { Database = database, Source = WriteFirstConfig(database) };
    }

    private static Failure Unreadable(BytePath config, OsError error) =>
        new($"{config}: {error.Message}, so the config cannot be read");

    private Settings Interpret(ConfigFile file)
    {
        ConfigKeys keys = file.Keys;
        string attribute = string.IsNullOrWhiteSpace(keys.XattrTag) ? Settings.DefaultAttribute : keys.XattrTag.Trim();
        if (attribute.Contains('\0') || new XattrName(attribute) is { Namespace: null } or { LocalName: "" })
        {
            throw file.Invalid("xattr_tag", $"must be a name such as \"{Settings.DefaultAttribute}\"");
        }

        return new Settings
        {
            Source = file.Path,
            Attribute = attribute,
            List = InterpretList(file),
            TagImplies = keys.TagImplies,

            // The Python tools write keys such as "options for database" to explain the others.
            UnknownKeys =
            [
                .. keys.Unknown?.Keys.Where(key => !key.StartsWith("options for ", StringComparison.Ordinal)) ?? [],
            ],
            Exclude = keys.Exclude?.ConvertAll(pattern => Pattern(pattern, file)) ?? [],
            Watch = [.. keys.Watch?.Select(path => Expand("watch", path, file)).OfType<BytePath>() ?? []],
            Theme = keys.Theme?.Trim().ToLowerInvariant(),
            Database = ChooseDatabase(
                string.IsNullOrWhiteSpace(keys.Database) ? null : Expand("database", keys.Database, file)
            ),
            Preferred = keys.StartMode?.Trim().ToLowerInvariant() switch
            {
                null or "" or "xattr" => Home.Attributes,
                "db" => Home.Database,
                _ => throw file.Invalid("start_mode", "must be \"xattr\" or \"db\""),
            },
        };
    }

    private string Pattern(string? pattern, ConfigFile file) =>
        string.IsNullOrWhiteSpace(pattern) || pattern.Contains('\0')
            ? throw file.Invalid("exclude", "cannot hold an empty pattern, or a NUL")
        : pattern.StartsWith("~/", StringComparison.Ordinal) && home is not null ? Glob.Beneath(home, pattern[2..])
        : pattern;

    private static ListSettings InterpretList(ConfigFile file)
    {
        (ConfigKeys keys, ListSettings usual) = (file.Keys, new());
        string Line(string key, string? text, string otherwise) =>
            text is null ? otherwise
            : text.Length > 0 && text.AsSpan().IndexOfAny('\0', '\r', '\n') < 0 ? text
            : throw file.Invalid(key, "must be one line, and not empty");
        return new ListSettings(
            keys.ListFile?.Contains('/') == true
                ? throw file.Invalid("list_file", "must be a name without a /")
                : Line("list_file", keys.ListFile, usual.FileName),
            Line("list_separator", keys.ListSeparator, usual.Separator),
            keys.ListNameWidth is < 1 or > 1000
                ? throw file.Invalid("list_name_width", "must be from 1 to 1000")
                : keys.ListNameWidth ?? usual.NameWidth,
            Line("list_begin_marker", keys.ListBeginMarker, usual.BeginMarker),
            Line("list_end_marker", keys.ListEndMarker, usual.EndMarker),
            keys.ListAutopurge ?? usual.Autopurge
        );
    }

    /// <summary>Never starts an empty database at one default place while another holds the user's notes.</summary>
    private BytePath? ChooseDatabase(BytePath? configured)
    {
        if (configured is not null && !FileSystem.IsMissing(configured))
        {
            return configured;
        }

        List<BytePath> places = DefaultDatabases;
        return configured is not null && !places.Contains(configured)
            ? configured
            : places.Find(place => !FileSystem.IsMissing(place)) ?? configured ?? places.FirstOrDefault();
    }

    private BytePath? Expand(string key, string? path, ConfigFile file)
    {
        if (string.IsNullOrEmpty(path) || path.Contains('\0'))
        {
            throw file.Invalid(key, string.IsNullOrEmpty(path) ? "cannot hold an empty path" : "cannot hold a NUL");
        }

        if (path[0] == '$')
        {
            throw file.Invalid(key, "cannot begin with a variable; write ~ for the home directory");
        }

        if (path[0] != '~')
        {
            // A relative path starts at the config's directory. If it started at the working directory, every directory
            // would get a different database.
            return path[0] == '/' ? new BytePath(path) : FileSystem.Resolve(file.Path.Parent).Join(path);
        }

        string[] parts = path[1..].Split('/', 2);
        BytePath? directory =
            parts[0] == ""
                ? home
                : Host.HomeOf(parts[0]) ?? throw file.Invalid(key, $"names the unknown user {parts[0]}");
        return directory?.Join(parts.Length > 1 ? parts[1] : "");
    }

    private BytePath? WriteFirstConfig(BytePath? database)
    {
        if (
            UserConfigs is not [BytePath path, ..]
            || database is null
            || (home is not null && path.IsWithin(home) && FileSystem.IsMissing(home))
        )
        {
            return null;
        }

        string place = (
            home is not null && database.IsWithin(home) ? database.Rebase(home, new BytePath("~")) : database
        ).ToString();
        try
        {
            FileSystem.MakeDirectories(path.Parent);
            AtomicFile.Create(path, ConfigFile.Serialize(ConfigKeys.Initial(place)), FileSystem.OrdinaryFile);
            return path;
        }
        catch (Failure)
        {
            // The defaults hold whether or not they are on disk, and a read-only home is no error.
            return null;
        }
    }

    /// <summary>
    /// The paths to try, in order: under the XDG variable, under that variable's default, and the dotfile in the home
    /// directory that older releases used.
    /// </summary>
    private List<BytePath> Places(string variable, string usualDirectory, string name)
    {
        List<BytePath> places = variables(variable) is ['/', ..] directory
            ? [new BytePath(directory).Join($"dirnotes/{name}")]
            : [];
        if (home is not null)
        {
            places.Add(home.Join($"{usualDirectory}/dirnotes/{name}"));
            places.Add(home.Join($".{name}"));
        }

        return places;
    }
}
