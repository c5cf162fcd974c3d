using ConsoleAppFramework;
using Dirnotes.Applets.Attr;
using Dirnotes.Applets.Cli;
using Dirnotes.Applets.List;
using Dirnotes.Applets.Xattr;
using Dirnotes.Commands;
using Dirnotes.Core;

namespace Dirnotes.CommandLine;

/// <summary>Every command. A new one is added to <see cref="All"/> and to <see cref="Run"/>; a test keeps the two in step.</summary>
internal static class Registry
{
    /// <summary>Lazy, and the applets first: a call builds no more definitions than it must look through.</summary>
    public static IEnumerable<Syntax> All()
    {
        yield return XattrApplet.Syntax;
        yield return CliApplet.Syntax;
        yield return GetfattrApplet.Syntax;
        yield return SetfattrApplet.Syntax;
        yield return ListApplet.Syntax;
        yield return LsCommand.Syntax;
        yield return GetCommand.Syntax;
        yield return WriteCommands.SetSyntax;
        yield return WriteCommands.AppendSyntax;
        yield return WriteCommands.ClearSyntax;
        yield return EditCommand.Syntax;
        yield return HistoryCommand.Syntax;
        yield return UndoCommand.Syntax;
        yield return FindCommand.Syntax;
        yield return TransferCommands.CopySyntax;
        yield return TransferCommands.MoveSyntax;
        yield return RepairCommands.StatusSyntax;
        yield return RepairCommands.RepairSyntax;
        yield return PruneCommand.Syntax;
        yield return ImportCommand.Syntax;
        yield return ExportCommand.Syntax;
        yield return DoctorCommand.Syntax;
        yield return BrowseCommands.TerminalSyntax;
        yield return BrowseCommands.DesktopSyntax;
        yield return ReferenceCommands.CompletionsSyntax;
        yield return ReferenceCommands.ManualSyntax;
    }

    /// <summary>The command that a symlink of this name runs.</summary>
    public static Syntax? Applet(string name) =>
        name != "dirnotes" && Find(name) is { } syntax && (syntax.IsApplet || syntax.Name != name) ? syntax : null;

    public static Syntax? Find(string name)
    {
        foreach (Syntax syntax in All())
        {
            if (syntax.Name == name || Array.IndexOf(syntax.Aliases, name) >= 0)
            {
                return syntax;
            }
        }

        return null;
    }

    public static void Run(string[] arguments, Invocation run)
    {
        ConsoleApp.ServiceProvider = run;
        ConsoleApp.Log = ConsoleApp.LogError = message => run.Fail(new Failure($"internal error: {message}"));
        ConsoleApp.ConsoleAppBuilder app = ConsoleApp.Create();
        app.Add<XattrApplet>();
        app.Add<CliApplet>();
        app.Add<GetfattrApplet>();
        app.Add<SetfattrApplet>();
        app.Add<LsCommand>();
        app.Add<GetCommand>();
        app.Add<WriteCommands>();
        app.Add<EditCommand>();
        app.Add<HistoryCommand>();
        app.Add<UndoCommand>();
        app.Add<FindCommand>();
        app.Add<TransferCommands>();
        app.Add<RepairCommands>();
        app.Add<PruneCommand>();
        app.Add<DoctorCommand>();
        app.Add<BrowseCommands>();
        app.Add<ListApplet>();
        app.Add<ImportCommand>();
        app.Add<ExportCommand>();
        app.Add<ReferenceCommands>();
        app.Run(arguments);
    }
}
