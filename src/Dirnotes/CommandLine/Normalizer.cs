using Dirnotes.Platform;

namespace Dirnotes.CommandLine;

/// <summary>
/// Reads a command line as getopt_long does: bundled flags, attached values, options after operands, and shortened
/// long names. ConsoleAppFramework knows none of that, so it is given each option in one plain spelling.
/// </summary>
internal sealed class Normalizer(Syntax syntax, Func<string, string?, Failure> misuse, bool optionsEndAtOperand)
{
    private readonly List<(Option Option, string? Value)> given = [];

    public List<string> Operands { get; } = [];

    /// <summary>The option that ended the parsing: help or version.</summary>
    public string? Request { get; private set; }

    /// <summary>Returns the arguments for ConsoleAppFramework.</summary>
    public string[] Normalize(ReadOnlySpan<string> arguments)
    {
        while (Request is null && arguments is [string word, .. var rest])
        {
            arguments = rest;
            if (word is ['-', '-', _, ..] || (syntax.SingleDashLong && word is ['-', _, _, ..]))
            {
                ReadLong(word[(word[1] == '-' ? 2 : 1)..], ref arguments);
            }
            else if (word is ['-', not '-', ..])
            {
                ReadLetters(word, ref arguments);
            }
            else if (word != "--" && !optionsEndAtOperand)
            {
                Operands.Add(word);
            }
            else
            {
                Operands.AddRange(word == "--" ? rest : [word, .. rest]);
                break;
            }
        }

        List<string> plain = [syntax.Name];
        foreach ((Option option, string? value) in given)
        {
            plain.Add($"--{option.Parameter}");
            if (value is not null)
            {
                plain.Add(TextOption.Wrap(value));
            }
        }

        return [.. plain];
    }

    private static Option[] Earliest(Option[] options) =>
        Array.FindAll(options, option => Array.TrueForAll(options, other => option.Generation <= other.Generation));

    private void ReadLong(string word, ref ReadOnlySpan<string> rest)
    {
        int equals = word.IndexOf('=');
        string name = equals < 0 ? word : word[..equals];
        Option[] candidates = Array.FindAll(syntax.Options, option =>
            option.HasLongForm && option.Name.StartsWith(name, StringComparison.Ordinal)
        );
        Option option = Array.Find(candidates, option => option.Name == name)
            ?? Earliest(candidates) switch
            {
                [Option only] => only,
                [] => throw Misuse($"unknown option --{name}", $"unrecognized option '--{word}'"),
                _ => throw Misuse(
                    $"--{name} could be {string.Join(" or ", (object[])candidates)}",
                    $"option '--{word}' is ambiguous; possibilities: '{string.Join("' '", (object[])candidates)}'"
                ),
            };
        if (equals >= 0 && option.Placeholder is null)
        {
            throw Misuse($"{option} takes no value", $"option '{option}' doesn't allow an argument");
        }

        Add(option, equals < 0 ? null : word[(equals + 1)..], ref rest);
    }

    private void ReadLetters(string word, ref ReadOnlySpan<string> rest)
    {
        for (int i = 1; i < word.Length; i++)
        {
            char letter = word[i];
            Option option = Array.Find(syntax.Options, option => option.Letters.Contains(letter))
                ?? throw Misuse($"unknown option -{letter}", $"invalid option -- '{letter}'");
            Add(
                option,
                option.Placeholder is not null && i + 1 < word.Length ? word[(i + 1)..] : null,
                ref rest,
                letter
            );
            if (option.Placeholder is not null)
            {
                return;
            }
        }
    }

    private void Add(Option option, string? value, ref ReadOnlySpan<string> rest, char? letter = null)
    {
        bool isChoiceNext = rest is [string next, ..] && option.Choices?.Contains(next) == true;
        value ??= isChoiceNext ? null : option.Means;
        if (option.Placeholder is not null && value is null)
        {
            string Lacking() =>
                letter is null
                    ? $"option '{option}' requires an argument"
                    : $"option requires an argument -- '{letter}'";
            value = rest.IsEmpty ? throw Misuse($"{option} needs a value: {option.Placeholder}", Lacking()) : rest[0];
            rest = rest[1..];
        }

        if (!option.Allows(value))
        {
            throw Misuse($"{option} must be one of {option.ChoicesText}, not '{value}'");
        }

        if (
            given.Find(other => other.Option.Group == option.Group && !ReferenceEquals(other.Option, option)).Option is
            { Group: not null } rival
        )
        {
            throw Misuse($"{rival} and {option} cannot be used together");
        }

        if (given.FindIndex(other => ReferenceEquals(other.Option, option)) is int earlier and >= 0)
        {
            value = option.Repeat switch
            {
                Repeat.Refused => throw Misuse($"{option} can be given only once"),
                Repeat.Collected => $"{given[earlier].Value}\0{value}",
                _ => value,
            };
            given.RemoveAt(earlier);
        }

        Request ??= option.Name is "help" or "version" ? option.Name : null;
        given.Add((option, value));
    }

    private Failure Misuse(string message, string? asGetopt = null) => misuse(message, asGetopt);
}
