using System.Xml.Linq;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;

namespace Dirnotes.Generator;

/// <summary>
/// What a command's method declares, as C#. Its attributes become plain objects, and its doc comment their texts.
/// </summary>
/// <param name="Pattern">Matches its name and its aliases.</param>
/// <param name="Definition">An expression that makes its <c>Syntax</c>.</param>
internal sealed record Handler(string Name, string Pattern, string Definition)
{
    public const string SyntaxAttribute = "Dirnotes.CommandLine.Syntax";
    private const string ExampleAttribute = "Dirnotes.CommandLine.Example";
    private const string OptionAttribute = "Dirnotes.CommandLine.Option";
    private const string CommandAttribute = "ConsoleAppFramework.CommandAttribute";

    public static Handler Of(IMethodSymbol method)
    {
        XElement comment = XElement.Parse($"<comment>{method.GetDocumentationCommentXml()}</comment>");
        AttributeData syntax = Attributes(method, SyntaxAttribute).Single();
        string name = (string)Attributes(method, CommandAttribute).Single().ConstructorArguments[0].Value!;
        IEnumerable<string> aliases = syntax
            .NamedArguments.Where(named => named.Key == "Aliases")
            .SelectMany(named => named.Value.Values.Select(Constant));
        string definition = New(
            syntax,
            $"Name = {Quote(name)}",
            $"Summary = {Quote(Text(comment.Descendants("summary")))}",
            $"Description = {Quote(Text(comment.Descendants("remarks")))}",
            $"Examples = {List(Attributes(method, ExampleAttribute).Select(example => New(example)))}",
            $"Declared = {List(method.Parameters.SelectMany(parameter => Options(parameter, comment)))}"
        );
        return new Handler(name, string.Join(" or ", aliases.Prepend(Quote(name))), definition);
    }

    /// <summary>A shared option brings its own help, unless the doc comment has some for this parameter.</summary>
    private static IEnumerable<string> Options(IParameterSymbol parameter, XElement comment)
    {
        string help = Text(comment.Descendants("param").Where(tag => tag.Attribute("name")?.Value == parameter.Name));
        string binding = $"Parameter = {Quote(KebabCase(parameter.Name))}";
        string[] properties = help == "" ? [binding] : [binding, $"Help = {Quote(help.Replace('\n', ' '))}"];
        return Attributes(parameter, OptionAttribute).Select(option => New(option, properties));
    }

    private static IEnumerable<AttributeData> Attributes(ISymbol symbol, string type) =>
        symbol.GetAttributes().Where(attribute => Is(attribute.AttributeClass, type));

    private static bool Is(INamedTypeSymbol? type, string name) =>
        type is not null && (type.ToDisplayString() == name || Is(type.BaseType, name));

    private static string New(AttributeData attribute, params string[] moreProperties)
    {
        string type = attribute.AttributeClass!.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        string arguments = string.Join(", ", attribute.ConstructorArguments.Select(Constant));
        IEnumerable<string> named = attribute.NamedArguments.Select(each => $"{each.Key} = {Constant(each.Value)}");
        return $"new {type}({arguments}) {{ {string.Join(", ", named.Concat(moreProperties))} }}";
    }

    private static string Constant(TypedConstant value) =>
        value.Kind == TypedConstantKind.Array ? List(value.Values.Select(Constant)) : value.ToCSharpString();

    private static string List(IEnumerable<string> items) => $"[{string.Join(", ", items)}]";

    private static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    private static string Text(IEnumerable<XElement> tags) =>
        string.Join('\n', tags.SelectMany(tag => tag.Value.Split('\n')).Select(line => line.Trim())).Trim();

    private static string KebabCase(string name) =>
        string.Concat(name.Select(letter => char.IsUpper(letter) ? $"-{char.ToLowerInvariant(letter)}" : $"{letter}"));
}
