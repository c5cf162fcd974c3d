using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Platform;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Values;
using Dirnotes.Xattr;
using Dirnotes.Xattr.Interop;

namespace Dirnotes.Applets.Xattr;

/// <summary>The xattr tool. It never opens the config or the database.</summary>
[RegisterCommands]
internal sealed class XattrApplet(Invocation run)
{
    /// <summary>list, read, write and delete extended attributes</summary>
    /// <remarks>
    /// Without -p, -w, -d or -c, lists the names of each file's attributes. A name begins with its namespace, which
    /// for ordinary users is "user.". A value that is not text is shown as a hex dump.
    ///
    /// Options end at the first operand, so a value may begin with a dash. The exit status is 0, 1 when a file
    /// failed, or 64 for wrong usage.
    /// </remarks>
    /// <param name="labelled">print names and values together</param>
    /// <param name="recursive">act on everything beneath a directory; symlinks met there are not followed</param>
    /// <param name="symlink">act on a symlink itself</param>
    /// <param name="verbose">print the file's name even when there is only one</param>
    /// <param name="hex">print values in hex; with -w, read VALUE as hex</param>
    /// <param name="zlib">compress a value when writing, and expand a compressed one when printing</param>
    [Command("xattr")]
    [Syntax(
        "[-lrsvxz] FILE...",
        "-p [-lrsvxz] NAME FILE...",
        "-w [-rsxz] NAME VALUE FILE...",
        "-d [-rs] NAME FILE...",
        "-c [-rs] FILE...",
        IsApplet = true,
        Aliases = ["xattr-compat"],
        OptionsEndAtOperand = true,
        UsageStatus = ExitStatus.XattrUsage,
        VersionLetters = null
    )]
    [Example("xattr -w user.origin scanner scan.pdf", "set an attribute")]
    [Example("xattr -l scan.pdf", "show all names and values")]
    public void Run(
        [Mode("p", "print", "print the value of NAME", HasLongForm = false)]
        [Mode("w", "write", "set NAME to VALUE", HasLongForm = false)]
        [Mode("d", "delete", "delete NAME", HasLongForm = false)]
        [Mode("c", "clear", "delete every attribute", HasLongForm = false)]
            string mode = "list",
        [Flag("l", HasLongForm = false)] bool labelled = false,
        [Flag("r", HasLongForm = false)] bool recursive = false,
        [Flag("s", HasLongForm = false)] bool symlink = false,
        [Flag("v", HasLongForm = false)] bool verbose = false,
        [Flag("x", HasLongForm = false)] bool hex = false,
        [Flag("z", HasLongForm = false)] bool zlib = false
    ) =>
        run.Do(() =>
        {
            int leading = mode switch
            {
                "write" => 2,
                "print" or "delete" => 1,
                _ => 0,
            };
            if (labelled && mode is not ("list" or "print"))
            {
                throw run.Misuse("-l goes only with a listing or -p");
            }

            if (run.Operands.Count <= leading)
            {
                throw run.Misuse(
                    $"missing {(run.Operands.Count == leading ? "file" : run.Operands.Count == 0 ? "attribute name" : "value")}"
                );
            }

            List<BytePath> paths = run.Paths(leading);
            XattrName? name = leading > 0 ? new XattrName(run.Operands[0]) : null;
            byte[]? value = leading > 1 ? ValueToWrite(run.Operands[1], hex, zlib) : null;
            XattrPrinter printer = new(ShowFile: verbose || recursive || paths.Count > 1, labelled, hex, zlib);

            XattrErrors errors = new(isWriting: mode == "write");
            TreeWalker walker = new() { Fenced = mode is not ("list" or "print") };
            IEnumerable<TreeEntry> entries = recursive
                ? paths
                    .SelectMany(walker.Walk)
                    .Where(entry => symlink || entry is not { Kind: FileKind.Symlink, Depth: > 0 })
                : paths.ConvertAll(path => new TreeEntry(path, FileKind.Unknown, 0));
            foreach (FileReport report in entries.MapInParallel(Visit))
            {
                report.PrintTo(run);
            }

            FileReport Visit(TreeEntry entry)
            {
                FileReport report = new(entry, errors);
                if (entry.Error.Failed)
                {
                    return report;
                }

                if (entry.Fence is not { } fence)
                {
                    Act(entry.Path.Attributes(followSymlinks: !symlink && entry.Depth == 0), report);
                }
                else if (fence.Reach(entry.Path, path => Act(path.Attributes(), report)) is { } failure)
                {
                    report.Fail(failure);
                }

                return report;
            }

            void Act(XattrFile file, FileReport report)
            {
                IReadOnlyList<XattrName> names = name is null ? [] : new[] { name };
                if (name is null && !report.Check(file.TryList(out names)))
                {
                    return;
                }

                foreach (XattrName each in names)
                {
                    if (mode == "list" && !labelled)
                    {
                        printer.PrintName(report, each);
                        continue;
                    }

                    XattrResult result = file.Apply(
                        mode switch
                        {
                            "write" => XattrOperation.Set(each, value),
                            "delete" or "clear" => XattrOperation.Remove(each),
                            _ => XattrOperation.Get(each),
                        }
                    );

                    // A missing attribute is no error under -r, since few files of a tree have any given attribute. Nor
                    // is it an error for a name from a listing, since that attribute may have been removed meanwhile.
                    bool expected =
                        !result.Succeeded
                        && (recursive || name is null)
                        && IsAbsent(file, each, result, isRemoving: mode == "delete");
                    if (!expected && report.Check(result, each) && result.Value is { } read)
                    {
                        printer.PrintValue(report, each, read);
                    }
                }
            }
        });

    /// <summary>
    /// Whether a call failed because the attribute is missing. A symlink or a FIFO can have no user attributes, but
    /// Linux answers a removal there with EPERM, so a read is used to check.
    /// </summary>
    private static bool IsAbsent(XattrFile file, XattrName name, XattrResult result, bool isRemoving)
    {
        if (isRemoving && OsError.FromNumber(result.Errno).Kind == Errno.NotPermitted)
        {
            result = file.Apply(XattrOperation.Get(name));
        }

        return result.Error == XattrError.Missing;
    }

    private byte[] ValueToWrite(string text, bool hex, bool zlib)
    {
        byte[] bytes = LosslessUtf8.Encode(text);
        bytes = hex ? Hex.Parse(bytes) ?? throw run.Misuse("with -x, the value must be pairs of hex digits") : bytes;
        return zlib ? Zlib.Compress(bytes) : bytes;
    }
}
