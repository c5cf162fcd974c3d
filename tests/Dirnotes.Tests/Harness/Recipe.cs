namespace Dirnotes.Tests.Harness;

public static class Recipe
{
    /// <summary>The one block of commands in docs/recipes.md that contains some text.</summary>
    public static string Block(string containing) =>
        File.ReadAllText($"{Shell.Checkout}/docs/recipes.md")
            .Split("\n\n")
            .Single(block => block.StartsWith("    ") && block.Contains(containing))
            .Replace("\n    ", "\n")
            .Trim();
}
