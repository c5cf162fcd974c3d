using System.Collections.Concurrent;

namespace Dirnotes.Tests.Packaging;

/// <summary>Packages in dist/, each made once in a run.</summary>
internal static class Built
{
    /// <summary>The tests that make packages take turns, since they share the checkout.</summary>
    public const string Collection = "Packages";

    private static readonly ConcurrentDictionary<string, Result> Made = [];

    public static string Dist => $"{Shell.Checkout}/dist";

    public static string Release => File.ReadAllText($"{Shell.Checkout}/debian/changelog").Split('(', ')')[1];

    public static void Make(string target) =>
        Made.GetOrAdd(target, _ => Shell.Run($"make {target}", Shell.Checkout, seconds: 900)).Warned();

    /// <summary>A word for the shell.</summary>
    public static string Deb(string package, string architecture = "$(dpkg --print-architecture)") =>
        $"{Dist}/{package}_{Release}_{architecture}.deb";
}
