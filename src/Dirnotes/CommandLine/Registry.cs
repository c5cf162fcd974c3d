using ConsoleAppFramework;
using Dirnotes.Platform;

namespace Dirnotes.CommandLine;

/// <summary>
/// Every command. Dirnotes.Generator writes the other half, from the handlers that have a <see cref="Syntax"/>.
/// </summary>
internal static partial class Registry
{
    /// <summary>In the order of their names.</summary>
    public static partial Syntax[] All();

    /// <summary>The command of this name or alias.</summary>
    public static partial Syntax? Find(string name);

    /// <summary>The command that a symlink of this name runs.</summary>
    public static Syntax? Applet(string name) =>
        Find(name) is { } syntax && (syntax.IsApplet || syntax.Name != name) ? syntax : null;

    /// <param name="arguments">As <see cref="Normalizer"/> gives them.</param>
    public static void Run(string[] arguments, Invocation run)
    {
        ConsoleApp.ServiceProvider = run;
        ConsoleApp.Log = ConsoleApp.LogError = message => run.Fail(new Failure($"internal error: {message}"));
        ConsoleApp.Create().Run(arguments);
    }
}
