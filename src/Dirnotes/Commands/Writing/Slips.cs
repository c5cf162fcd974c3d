using Dirnotes.CommandLine;
using Dirnotes.Core.Interop;
using Dirnotes.Core.Values;

namespace Dirnotes.Commands.Writing;

/// <summary>Writes that went through, but that the user may not have meant.</summary>
internal static class Slips
{
    /// <summary>
    /// The file that the first operand names, as after a glob with no text before it. Null if it is named again.
    /// </summary>
    public static FileStatus? FileTakenForText(this Invocation run) =>
        run.Operands.LastIndexOf(run.Operands[0]) == 0 ? FileSystem.Find(new BytePath(run.Operands[0])) : null;

    public static void WarnOfSlip(this Invocation run, string what) =>
        run.Warn($"{what}; if that was a slip, 'dirnotes undo' takes it back");
}
