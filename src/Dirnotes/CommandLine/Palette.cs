using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.CommandLine;

/// <summary>
/// Colours for standard output, with file names as LS_COLORS has them. Switched off, it leaves text as it is.
/// </summary>
internal sealed class Palette
{
    public const string Dim = "2";
    public const string Bold = "1";
    public const string Match = "1;31";
    public const string Warning = "33";
    public const string Good = "32";
    public const string Tag = "36";

    private readonly Dictionary<string, string> kinds = [];
    private readonly List<(string Suffix, string Code)> suffixes = [];

    public Palette(Invocation run, string? when)
    {
        IsOn =
            when == "always"
            || (
                when != "never"
                && run.Out.IsTerminal
                && run.Variables("NO_COLOR") is null
                && run.Variables("TERM") != "dumb"
            );
        foreach (
            string rule in IsOn
                ? $"di=01;34:ln=01;36:pi=33:so=01;35:bd=01;33:cd=01;33:ex=01;32:{run.Variables("LS_COLORS")}".Split(':')
                : []
        )
        {
            // Only digits and semicolons may reach the terminal. That also passes over "ln=target".
            if (rule.Split('=') is [string key, string code] && code.All(c => c == ';' || char.IsAsciiDigit(c)))
            {
                if (key.StartsWith('*'))
                {
                    suffixes.Add((key[1..], code));
                }
                else
                {
                    kinds[key] = code;
                }
            }
        }
    }

    public bool IsOn { get; }

    public string Paint(string text, string? code) =>
        IsOn && text.Length > 0 && code is not (null or "" or "0" or "00") ? $"\e[{code}m{text}\e[0m" : text;

    public string? CodeFor(BytePath path, FileKind kind, FileStatus? status) =>
        !IsOn
            ? null
            : kind switch
            {
                FileKind.Directory => kinds["di"],
                FileKind.Symlink => kinds.TryGetValue("or", out string? orphan)
                && FileSystem.IsMissing(path, follow: true)
                    ? orphan
                    : kinds["ln"],
                FileKind.Pipe => kinds["pi"],
                FileKind.Socket => kinds["so"],
                FileKind.BlockDevice => kinds["bd"],
                FileKind.CharacterDevice => kinds["cd"],
                _ when (status?.Permissions & 0b001_001_001) > 0 => kinds["ex"],
                _ => BySuffix(path.NameText) ?? kinds.GetValueOrDefault("fi"),
            };

    private string? BySuffix(string name) =>
        suffixes.FindLast(rule => name.EndsWith(rule.Suffix, StringComparison.OrdinalIgnoreCase)).Code;
}
