using Dirnotes.CommandLine;

namespace Dirnotes.Reference;

/// <summary>
/// Completions for dirnotes and its own symlinks. The names of the tools that it stands in for are left to those tools.
/// </summary>
internal static class CompletionScripts
{
    private static string Programs => string.Join(' ', Registry.All().SelectMany(OwnPrograms).Prepend("dirnotes"));

    private static string TagCommands =>
        string.Join(' ', Registry.All().Where(syntax => syntax.FirstOperandIsTags).Select(syntax => syntax.Name));

    public static string Bash() =>
        $$"""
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
                    options='{string.Join(' ', syntax.Options.SelectMany(option => option.Spellings))}' {BashWords(syntax)}
                    ;;
            """))}}
            esac
            if [[ ${COMP_LINE:0:COMP_POINT} =~ tag:([^[:space:]:\'\"()]*)$ ]]; then
                local tag typed=${BASH_REMATCH[1]}
                COMPREPLY=()
                while IFS=$'\t' read -r tag _; do
                    # An expression may or may not be in quotes, so no spelling of these characters is safe.
                    [[ $tag == *[\$\`\;\&\|\<\>\(\)\'\"\\\!]* ]] && continue
                    [[ $tag == "$typed"* ]] && COMPREPLY+=("$current${tag#"$typed"}")
                done < <("$1" tags --indexed 2>/dev/null)
                return
            fi
            if [[ $current != -* && " {{TagCommands}} --rename --delete --set " == *" $previous "* && ($COMP_CWORD == 2 || $previous == -*) ]]; then
                local tag typed=${current##*,}
                COMPREPLY=()
                while IFS=$'\t' read -r tag _; do
                    [[ $tag == "$typed"* ]] && COMPREPLY+=("${current%"$typed"}$(printf %q "$tag")")
                done < <("$1" tags --indexed 2>/dev/null)
                return
            fi
            [[ $current == -* ]] && words=$options
            mapfile -t COMPREPLY < <(compgen -W "$words" -- "$current")
        }
        complete -o default -o bashdefault -F _dirnotes {{Programs}}

        """;

    public static string Zsh() =>
        $$"""
        #compdef {{Programs}}

        _dirnotes_tags() {
            local -a tags=(${${(f)"$(dirnotes tags --indexed 2>/dev/null)"}%%$'\t'*})
            compset -P '*tag:' || compset -P '*,'
            compadd -a tags
        }
        # Offers a directory's files with their notes. It fails when no noted file fits what is typed.
        _dirnotes_noted() {
            local directory=${(M)PREFIX##*/} line name
            directory=${${(Q)directory/#\~\//$HOME/}:-./}
            compset -P '*/'
            local -A notes
            local -a fields names noted shown
            local -i width
            for line in ${(f)"$(command dirnotes ls -a --noted -- $directory 2>/dev/null)"}; do
                fields=("${(@ps:\t:)line}")
                notes[${fields[1]%/}]=$fields[2]
            done
            names=($directory${(M)PREFIX#.}*(N:t))
            noted=(${(k)notes})
            compadd -O noted -- ${names:*noted}
            for name in $noted; do
                ((width = ${(m)#name} > width ? ${(m)#name} : width))
            done
            for name in $noted; do
                line="${(mr:width:)name}  -- $notes[$name]"
                shown+=("$line[1,COLUMNS-2]")
            done
            compadd "$@" -f -W $directory -l -d shown -a noted || return
            compadd "$@" -f -W $directory -- ${names:|noted}
            return 0
        }
        _dirnotes_files() {
            _dirnotes_noted "$@" || _files "$@"
        }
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
            [[ $words[CURRENT-1] == --(rename|delete) || $PREFIX == *tag:* ]] && _dirnotes_tags && return
            case $command in
        {{Lines(Registry.All().Select(syntax => $"""
                {Pattern(syntax)})
                    _arguments -s -S \
            {Lines(syntax.Options.SelectMany(option => option.Spellings.Select(spelling => $"            {Quote(ZshSpec(option, spelling))} \\")))}
                        {(syntax.FirstOperandIsTags ? "'1:tag:_dirnotes_tags' " : "")}{Quote(syntax.OperandChoices is { } choices ? $"1:word:({string.Join(' ', choices)})" : "*:file:_dirnotes_files")}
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

    public static string Fish() =>
        Lines([
            "# fish completion for dirnotes",
            $"for program in {Programs}; complete -e -c $program; end",
            "function __dirnotes_is",
            "    set -l words (commandline -opc)",
            "    test \"$words[2]\" = \"$argv[1]\"",
            "end",
            "function __dirnotes_wants_tag",
            "    set -l words (commandline -opc)",
            "    contains -- $words[-1] --rename --delete --set; or begin; test (count $words) = 2; "
                + $"and contains -- $words[2] {TagCommands}; end",
            "end",
            "function __dirnotes_tags",
            "    set -l before (commandline -ct | string replace -r '[^,]*$' '')",
            "    printf '%s\\n' \"$before\"(dirnotes tags --indexed 2>/dev/null)",
            "end",
            "complete -c dirnotes -n __dirnotes_wants_tag -f -a '(__dirnotes_tags)'",
            "function __dirnotes_tag_terms",
            "    set -l before (commandline -ct | string trim -l -c \\\"\\' | string match -r '.*tag:')",
            "    and printf '%s\\n' \"$before\"(dirnotes tags --indexed 2>/dev/null)",
            "end",
            """
            # A name that ls has escaped is left to fish's own completion of files.
            function __dirnotes_noted
                __dirnotes_wants_tag; and return
                set -l typed (commandline -ct | string unescape)
                set -l before (string replace -r '[^/]*$' '' -- "$typed")
                set -l directory (string replace -r '^~/' "$HOME/" -- "$before")
                set -l all (string match -qr '(^|/)\.[^/]*$' -- "$typed"; and echo -a)
                printf '%s\n' "$before"(command dirnotes ls $all --noted -- "$directory." 2>/dev/null |
                    string match -r '^[^\t\\\\]+\t[^\t]{1,200}')
            end
            """,
            .. Registry.All().SelectMany(FishRules),
            "",
        ]);

    private static IEnumerable<string> OwnPrograms(Syntax syntax) => syntax.Programs.Where(name => name.Contains('-'));

    private static string Pattern(Syntax syntax) => string.Join(" | ", syntax.Aliases.Prepend(syntax.Name));

    private static string Lines(IEnumerable<string> lines) => string.Join('\n', lines);

    private static string Quote(string text) => $"'{text.Replace("'", @"'\''")}'";

    private static string FishQuote(string text) => $"'{text.Replace(@"\", @"\\").Replace("'", @"\'")}'";

    private static bool TakesPath(Option option) => option.Placeholder is "FILE" or "DIRECTORY";

    private static string BashWords(Syntax syntax) =>
        $"words='{string.Join(' ', syntax.OperandChoices ?? [])}'"
        + string.Concat(
            syntax
                .Options.Where(option => option.Choices is not null)
                .Select(option =>
                    $"\n        [[ $previous == {string.Join(" || $previous == ", option.Spellings)} ]] && "
                    + $"words='{string.Join(' ', option.Choices!)}'"
                )
        );

    private static string ZshSpec(Option option, string spelling)
    {
        string help = option.Help.Replace(@"\", @"\\").Replace(":", @"\:").Replace("]", @"\]");
        string values =
            option.Choices is { } choices ? $"({string.Join(' ', choices)})"
            : TakesPath(option) ? "_files"
            : " ";
        return option.Placeholder is null
            ? $"{spelling}[{help}]"
            : $"{spelling}{(spelling.Length > 2 ? '=' : '+')}[{help}]:{option.Placeholder}:{values}";
    }

    private static IEnumerable<string> FishRules(Syntax syntax)
    {
        yield return $"complete -c dirnotes -n __dirnotes_is -f -a {syntax.Name} -d {FishQuote(syntax.Summary)}";
        foreach (string program in OwnPrograms(syntax).Prepend($"dirnotes -n '__dirnotes_is {syntax.Name}'"))
        {
            foreach (Option option in syntax.Options)
            {
                yield return $"complete -c {program}{FishSpec(option)}";
            }

            yield return syntax.OperandChoices is { } choices
                ? $"complete -c {program} -f -a '{string.Join(' ', choices)}'"
                : $"complete -c {program} -a '(__dirnotes_noted)'";
        }
    }

    private static string FishSpec(Option option)
    {
        string names =
            string.Concat(option.Letters.Select(letter => $" -s {letter}"))
            + (option.HasLongForm ? $" -l {option.Name}" : "");
        string value =
            option.Placeholder is null ? ""
            : TakesPath(option) ? " -r"
            : option.Placeholder == "EXPRESSION" ? " -x -a '(__dirnotes_tag_terms)'"
            : option.Choices is { } choices
                ? $" -x -a '{string.Join(' ', choices)}{(option.OpenChoice is null ? "" : " (__dirnotes_tag_terms)")}'"
            : " -x";
        return $"{names}{value} -d {FishQuote(option.Help)}";
    }
}
