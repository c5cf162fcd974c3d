using Dirnotes.CommandLine;

namespace Dirnotes.Reference;

/// <summary>Completions for dirnotes and its own symlinks. The names of the tools that it stands in for are left to those tools.</summary>
internal static class CompletionScripts
{
    private static string Programs => string.Join(' ', Registry.All().SelectMany(OwnPrograms).Prepend("dirnotes"));

    public static string Bash() => $$"""
        # bash completion for dirnotes. Where it offers nothing, bash completes file names.
        _dirnotes() {
            local current=$2 previous=$3 command=${1##*/} options= words=
            [[ $previous == = ]] && previous=${COMP_WORDS[COMP_CWORD - 2]}
            if [[ $command == dirnotes ]]; then
                command=${COMP_WORDS[1]}
                ((COMP_CWORD == 1)) && command= options='--help --version' words='{{string.Join(' ', Registry.All().Select(syntax => syntax.Name))}}'
            fi
            case $command in
        {{Lines(Registry.All().Select(syntax => $"""
                {Pattern(syntax)})
                    options='{string.Join(' ', syntax.Options.SelectMany(option => option.Spellings))}' words='{string.Join(' ', syntax.OperandChoices ?? [])}'{string.Concat(
                        syntax.Options.Where(option => option.Choices is not null).Select(option => $"\n        [[ $previous == {string.Join(" || $previous == ", option.Spellings)} ]] && words='{string.Join(' ', option.Choices!)}'"))}
                    ;;
            """))}}
            esac
            [[ $current == -* ]] && words=$options
            mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
        }
        complete -o default -o bashdefault -F _dirnotes {{Programs}}

        """;

    public static string Zsh() => $$"""
        #compdef {{Programs}}

        _dirnotes() {
            local command=${words[1]:t}
            if [[ $command == dirnotes ]]; then
                if ((CURRENT == 2)); then
                    local -a commands=(
        {{Lines(Registry.All().Select(syntax => $"                {Quote($"{syntax.Name}:{syntax.Summary}")}"))}}
                    )
                    _describe command commands || _files
                    return
                fi
                command=$words[2]
                shift words
                ((CURRENT--))
            fi
            case $command in
        {{Lines(Registry.All().Select(syntax => $"""
                {Pattern(syntax)})
                    _arguments -s -S \
            {Lines(syntax.Options.SelectMany(option => option.Spellings.Select(spelling => $"            {Quote(ZshSpec(option, spelling))} \\")))}
                        {Quote(syntax.OperandChoices is { } choices ? $"1:word:({string.Join(' ', choices)})" : "*:file:_files")}
                    ;;
            """))}}
            *) _files ;;
            esac
        }

        if [[ $funcstack[1] == _dirnotes ]]; then
            _dirnotes "$@"
        else
            compdef _dirnotes {{Programs}}
        fi

        """;

    public static string Fish() => Lines(
    [
        "# fish completion for dirnotes",
        "function __dirnotes_is",
        "    set -l words (commandline -opc)",
        "    test \"$words[2]\" = \"$argv[1]\"",
        "end",
        .. Registry.All().SelectMany(syntax => OwnPrograms(syntax).Select(program => $"complete -c {program}").Prepend($"complete -c dirnotes -n '__dirnotes_is {syntax.Name}'")
            .SelectMany(prefix => syntax.Options.Select(option => $"{prefix}{FishSpec(option)}").Concat(syntax.OperandChoices is { } choices ? [$"{prefix} -f -a '{string.Join(' ', choices)}'"] : []))
            .Prepend($"complete -c dirnotes -n __dirnotes_is -f -a {syntax.Name} -d {FishQuote(syntax.Summary)}")),
        "",
    ]);

    private static IEnumerable<string> OwnPrograms(Syntax syntax) => syntax.Programs.Where(name => name.Contains('-'));

    private static string Pattern(Syntax syntax) => string.Join(" | ", syntax.Aliases.Prepend(syntax.Name));

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);

    private static string Quote(string text) => $"'{text.Replace("'", @"'\''")}'";

    private static string FishQuote(string text) => $"'{text.Replace(@"\", @"\\").Replace("'", @"\'")}'";

    private static bool TakesPath(Option option) => option.Value is "FILE" or "DIRECTORY";

    private static string ZshSpec(Option option, string spelling) =>
        $"{spelling}{(option.Value is null ? "" : spelling.Length > 2 ? "=" : "+")}[{option.Help.Replace(@"\", @"\\").Replace(":", @"\:").Replace("]", @"\]")}]"
        + (option.Value is null ? "" : $":{option.Value}:{(option.Choices is { } choices ? $"({string.Join(' ', choices)})" : TakesPath(option) ? "_files" : " ")}");

    private static string FishSpec(Option option) => string.Concat(option.Letters.Select(letter => $" -s {letter}")) + (option.HasLongForm ? $" -l {option.Name}" : "")
        + (option.Value is null ? "" : TakesPath(option) ? " -r" : option.Choices is { } choices ? $" -x -a '{string.Join(' ', choices)}'" : " -x") + $" -d {FishQuote(option.Help)}";
}
