using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Dirnotes.Tests.Migration;

/// <summary>
/// A test in a home that an old release wrote. Fixtures/make.sh says what happened there. This class knows the old
/// formats' tables and hashes, which can no longer change.
/// </summary>
public abstract partial class OldHome : EndToEnd
{
    /// <summary>
    /// What files.sh calls. <c>was</c> prints a file's recorded inode and birth time, and its real ones.
    /// </summary>
    private const string Verbs = """
        file() { printf %s "$2" > "$1"; }
        log() { cp "$fixture/${1##*/}" "$1"; }
        attribute() { /usr/bin/setfattr -n "$2" -v "0s$(printf %s "$3" | base64 -w0)" "$1"; }
        was() { touch -hd "@${4:0:-9}.${4: -9}" "$1"; echo "$2 $3 $(stat -c '%i %.9W' "$1" | tr -d .)"; }
        """;

    /// <summary>The tables that name a directory by a hash of its inode and birth time.</summary>
    private static readonly (int Format, string Table, string Column)[] DirectoryColumns =
    [
        (3, "dirnotes_folders", "folder"),
        (3, "dirnotes_known", "folder"),
        (4, "dirnotes_folders", "folder"),
        (4, "dirnotes_versions", "folder"),
        (4, "dirnotes_joined", "directory"),
        (4, "dirnotes_joined", "log_directory"),
    ];

    protected OldHome() => Variables["TZ"] = "CET-1";

    public static TheoryData<int> Formats => [0, 2, 3, 4];

    protected int Format { get; private set; }

    protected string Fixture => $"{Shell.Checkout}/tests/Dirnotes.Tests/Migration/Fixtures/format-{Format}";

    /// <summary>Makes the files and the database, as if the old release had written them on this machine.</summary>
    protected void Load(int format)
    {
        Format = format;
        long[] database = Numbers(
            Ok(
                $"mkdir -p ~/.local/share/dirnotes; install -m 600 /dev/null {DatabaseFile}; "
                    + $"stat -c '%i %.9W' {DatabaseFile} | tr -d ."
            )
        );

        // A database that is not the inode which joined a folder is taken for a copy, and gets a new log.
        byte[] machine = File.Exists("/etc/machine-id") ? File.ReadAllBytes("/etc/machine-id") : [];
        long location = (long)XxHash3.HashToUInt64([.. machine, .. Encoding.UTF8.GetBytes(DatabaseFile)]);
        long owner = Hash(location, Hash(database[0], database[1]));

        string files = File.ReadAllText($"{Fixture}/files.sh");
        string sql = Text("database.sql");
        if (StampOfOwnWrite().Match(files) is { Success: true, Groups: [_, { Value: string writer }] })
        {
            (files, sql) = (files.Replace(writer, $"{owner:x16}"), sql.Replace(writer, $"{owner:x16}"));
        }

        File.WriteAllText($"{Root}/files.sh", files);
        string[] facts = Ok($"fixture={Q(Fixture)}\n{Verbs}\n. ../files.sh").Split('\n')[..^1];
        IEnumerable<string> updates = facts
            .SelectMany(line => WithRealInode(Numbers(line)))
            .Concat(WithRealVolume(owner, location));
        File.WriteAllText($"{Root}/load.sql", $"BEGIN;\n{sql}{string.Join(";\n", updates)};\nCOMMIT;\n");
        Ok($"sqlite3 -bail {DatabaseFile} < ../load.sql");
    }

    /// <summary>The commands in a transcript, each with the lines that the old release printed.</summary>
    protected IEnumerable<(string Command, string[] Lines)> Transcript(string name) =>
        $"\n{Text(name)}"
            .Split("\n$ ")[1..]
            .Select(part => part.TrimEnd('\n').Split('\n'))
            .Select(lines => (lines[0], lines[1..]));

    /// <summary>Every question that was put to the old release gets the same answer.</summary>
    protected void AssertReadsAsInTheRelease(Func<string, Result>? run = null)
    {
        foreach ((string command, string[] expected) in Transcript("answers.txt"))
        {
            Result result = (run ?? (script => Sh(script)))(command);
            result.Warned();
            AssertSameLines(command, Comparable(command, expected), Comparable(command, result.Lines));
        }
    }

    protected static void AssertSameLines(string what, string[] expected, string[] actual) =>
        Assert.True(
            expected.SequenceEqual(actual),
            $"{what}\nmissing:\n{string.Join('\n', expected.Except(actual))}\n"
                + $"unexpected:\n{string.Join('\n', actual.Except(expected))}\n"
                + $"{expected.Length} lines were expected and {actual.Length} came; their order counts too"
        );

    /// <summary>A line of JSON, with only some of its keys.</summary>
    protected static string Only(JsonElement line, params string[] keys) =>
        string.Join(
            ' ',
            keys.Where(key => line.TryGetProperty(key, out _))
                .Select(key => $"{key}={line.GetProperty(key).GetRawText()}")
        );

    protected static JsonElement Json(string line) => JsonSerializer.Deserialize<JsonElement>(line);

    /// <summary>An entry that only joins two concurrent changes of tags. The old releases stored none.</summary>
    protected static bool IsMergeOfTags(JsonElement line) =>
        Only(line, "field") == "field=\"tags\"" && line.GetProperty("parents").GetArrayLength() > 1;

    private static long[] Numbers(string line) => Array.ConvertAll(line.Trim().Split(' '), long.Parse);

    private static long Hash(long first, long second) =>
        (long)XxHash3.HashToUInt64(MemoryMarshal.AsBytes<long>([first, second]));

    [GeneratedRegex(@"shared/kept user\.xdg\.comment\.stamp \$'1;\w+;(\w+);")]
    private static partial Regex StampOfOwnWrite();

    private string Text(string name) => File.ReadAllText($"{Fixture}/{name}").Replace("@ROOT@", Root);

    private string[] Comparable(string command, string[] lines)
    {
        string[] text = ["path", "path_base64", "note", .. Format < 3 ? [] : (string[])["field", "tags"]];
        string[] entry = [.. text, "author", "date", "number", "missing"];
        string[] whole = [.. entry, .. Format < 3 ? [] : (string[])["id", "parents", "utc", "offset"]];
        string[]? KeysOf(string? path) =>
            path switch
            {
                // Only the attributes have the last note, and its entry is made up by whoever records it.
                "ahead" or "dolphin" => text,

                // Release 1.1.0 showed nothing from a log before a sync.
                "shared/late" when Format == 3 => null,

                // These formats kept a history by path, and no repair has told them of these files' inodes.
                "reused"
                or "sub/made-way"
                or "sub/moved-unseen"
                or "sub/linked-too" when Format < 3 && command.EndsWith("--history") => null,
                _ => whole,
            };

        return
        [
            .. from line in lines.Select(Json)
            let keys = KeysOf(line.GetProperty("path").GetString())
            where keys is not null && !IsMergeOfTags(line)
            select Only(line, keys),
        ];
    }

    /// <param name="fact">The recorded inode and birth time of a live file, and then its real ones.</param>
    private IEnumerable<string> WithRealInode(long[] fact)
    {
        string? files = Format switch
        {
            2 => "dirnotes_files",
            3 => "dirnotes_known",
            4 => "dirnotes_versions",
            _ => null,
        };
        if (files is not null)
        {
            yield return $"UPDATE {files} SET inode = {fact[2]}, birth = {fact[3]} "
                + $"WHERE inode = {fact[0]} AND birth = {fact[1]}";
        }

        foreach ((_, string table, string column) in DirectoryColumns.Where(each => each.Format == Format))
        {
            yield return $"UPDATE {table} SET {column} = {Hash(fact[2], fact[3])} "
                + $"WHERE {column} = {Hash(fact[0], fact[1])}";
        }
    }

    private string[] WithRealVolume(long owner, long location)
    {
        string[] facts = Ok(
                "stat -f -c %i .; stat -c %d .; id -un; "
                    + "for column in TARGET FSROOT UUID; do echo $(findmnt -no $column -T . | tail -1); done"
            )
            .Split('\n');
        (string device, string user, string mount, string root) = (facts[1], facts[2], facts[3], facts[4]);

        // stat prints the two halves of the id in the other order than statvfs gives them.
        long fsid = (long)ulong.RotateLeft(Convert.ToUInt64(facts[0], 16), 32);
        string uuid = facts[5] == "" ? "NULL" : $"'{facts[5]}'";
        string[] sinceFormat3 =
        [
            $"UPDATE dirnotes_volumes SET uuid = {uuid}, fsid = {fsid}, mount = '{mount}', root = '{root}'",
            // A plain undo takes back only the user's own commands.
            $"UPDATE dirnotes_operations SET author = '{user}'",
        ];
        return Format switch
        {
            2 => [$"UPDATE dirnotes_files SET device = {device}, mount = '{mount}', volume = {fsid}"],
            3 => [.. sinceFormat3, $"UPDATE dirnotes_synced SET owner = {owner}"],
            4 =>
            [
                .. sinceFormat3,
                $"UPDATE dirnotes_joined SET owner = {owner}, location = {location}, "
                    + $"volume = ifnull({uuid}, '{fsid:x16}')",
            ],
            _ => [],
        };
    }
}
