using System.Reflection;
using System.Text.RegularExpressions;
using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Platform;

namespace Dirnotes.Tests.CommandLine;

public sealed class DefinitionTests
{
    public static TheoryData<string> Commands => [.. Registry.All().Select(syntax => syntax.Name)];

    /// <summary>A line of parses.txt that gives options and operands stays for good. A new option adds lines.</summary>
    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_recorded_spelling_keeps_its_meaning(string command)
    {
        string[] recorded = Recorded(command);
        Assert.NotEmpty(recorded);
        Assert.Equal(
            recorded,
            recorded.Select(line => line.Split(" => ")[0]).Select(line => $"{line} => {Parse(line)}")
        );
    }

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_spelling_is_recorded(string command) =>
        Assert.Empty(
            Registry
                .Find(command)!
                .Options.SelectMany(option => option.Spellings)
                .Except(Recorded(command).Select(line => line.Split(' ')[1]))
        );

    /// <summary>That a handler reads each parameter is the compiler's to check.</summary>
    [Theory]
    [MemberData(nameof(Commands))]
    public void The_options_are_exactly_what_the_framework_binds(string command)
    {
        string help = "";
        ConsoleApp.Log = text => help = text;
        ConsoleApp.Create().Run([command, "--help"]);
        Assert.StartsWith($"Usage: {command}", help);

        Assert.Equal(
            Regex
                .Matches(help, @"^  (--\S+(?: <string\??>)?)", RegexOptions.Multiline)
                .Select(line => line.Groups[1].Value.Replace("?", "")),
            Registry
                .Find(command)!
                .Declared.Select(option => $"--{option.Parameter}{(option is TextOption ? " <string>" : "")}")
                .Distinct()
        );
    }

    [Fact]
    public void Every_handler_is_a_command() =>
        Assert.Equal(
            typeof(Registry)
                .Assembly.GetTypes()
                .SelectMany(type => type.GetMethods())
                .SelectMany(method => method.GetCustomAttributes<CommandAttribute>())
                .Select(attribute => attribute.Command)
                .Order(StringComparer.Ordinal),
            Registry.All().Select(syntax => syntax.Name)
        );

    [Theory]
    [MemberData(nameof(Commands))]
    public void Every_option_has_help_and_spellings_of_its_own(string command)
    {
        Option[] options = Registry.Find(command)!.Options;
        Assert.All(options, option => Assert.NotEmpty(option.Help));
        Assert.Distinct(options.SelectMany(option => option.Spellings));
    }

    private static string[] Recorded(string command) =>
        [
            .. File.ReadLines($"{Shell.Checkout}/tests/Dirnotes.Tests/CommandLine/parses.txt")
                .Where(line => line.StartsWith($"{command} ")),
        ];

    private static string Parse(string line)
    {
        string[] words = line.Split(' ');
        Syntax syntax = Registry.Find(words[0])!;
        Normalizer normalizer = new(syntax, (message, _) => new Failure(message), syntax.OptionsEndAtOperand);
        try
        {
            string options = string.Join(' ', normalizer.Normalize(words.AsSpan(1))[1..])
                .Replace(" =", "=")
                .Replace("\0", @"\0");
            return normalizer.Request ?? $"[{options}] [{string.Join(' ', normalizer.Operands)}]";
        }
        catch (Failure refusal)
        {
            return $"refused: {refusal.Message}";
        }
    }
}
