using ConsoleAppFramework;
using Dirnotes.CommandLine;
using Dirnotes.Core.Files;
using Dirnotes.Core.Interop;
using Dirnotes.Xattr;

namespace Dirnotes.Applets.Attr;

/// <summary>getfattr of the attr tools, with the flags of its 2001 release where they do not clash.</summary>
internal sealed class GetfattrApplet(Invocation run)
{
    public static Syntax Syntax =>
        new("getfattr", "print extended attributes, in a form that setfattr restores")
        {
            IsApplet = true,
            Aliases = ["aget"],
            BriefUsage = ["[-hRLP] [-n name|-d] [-e en] [-m pattern] path..."],
            Usage = ["[-hRLP] -n NAME [-e ENCODING] PATH...", "[-hRLP] [-d] [-e ENCODING] [-m PATTERN] PATH..."],
            Description = """
                For each file that has matching attributes, prints its path, then their names in byte order, with their
                values under -d or -n. A value is quoted text when it is mostly printable, and base64 otherwise.

                The text encoding drops one final NUL from a value. -e hex and -e base64 are the lossless dumps.
                """,
            Options =
            [
                new("n", "name", "print this attribute's value") { Value = "NAME" },
                new("d", "dump", "print the values of all matching attributes"),
                new("e", "encoding", "how to print values") { Value = "ENCODING", Choices = ["text", "hex", "base64"] },
                new(
                    "mr",
                    "match",
                    @"the names to include, as a POSIX extended regular expression; ^user\. by default, and - for all"
                )
                {
                    Value = "PATTERN",
                    Group = "names",
                },
                new("s", "system", "include the user and system namespaces")
                {
                    HasLongForm = false,
                    Means = ("match", @"^user\.|^system\."),
                    Group = "names",
                },
                new("v", "only-values", "print the bare values, with nothing between them"),
                new("hl", "no-dereference", "read a symlink itself"),
                new("a", "absolute-names", "keep a path's leading /"),
                new("R", "recursive", "go through directories"),
                new("5", "contents-first", "as -R, with a directory after its contents") { HasLongForm = false },
                new("L", "logical", "with -R, follow every symlink to a directory") { Means = ("follow", "always") },
                new("P", "physical", "with -R, follow no symlink to a directory") { Means = ("follow", "never") },
                new("", "one-file-system", "with -R, leave out other filesystems"),
                Syntax.Version,
                Syntax.Help with
                {
                    Letters = "",
                },
            ],
            Examples =
            [
                new("getfattr -R -d -e hex photos > photos.attributes", "save a tree's attributes"),
                new("getfattr --only-values -n user.origin scan.pdf", "print one value"),
            ],
        };

    [Command("getfattr")]
    public void Run(
        [Value] string? name = null,
        [Value] string? encoding = null,
        [Value] string? match = null,
        [Value] string? follow = null,
        bool dump = false,
        bool onlyValues = false,
        bool noDereference = false,
        bool absoluteNames = false,
        bool recursive = false,
        bool contentsFirst = false,
        bool oneFileSystem = false
    ) =>
        run.Do(() =>
        {
            if (run.Operands.Count == 0)
            {
                throw run.Misuse("missing file");
            }

            using PosixRegex? pattern = match is null or "" or "-" ? null : new PosixRegex(match);
            XattrName? only = name is null ? null : new XattrName(name);
            TreeWalker walker = new()
            {
                MaxDepth = recursive || contentsFirst ? int.MaxValue : 0,
                Follow =
                    follow == "always" ? FollowLinks.Always
                    : follow == "never" || noDereference ? FollowLinks.Never
                    : FollowLinks.AtRoot,
                ContentsFirst = contentsFirst,
                OneFileSystem = oneFileSystem,
                VerbatimPaths = true,
            };

            AttrErrors errors = new(run.Name);
            bool warned = absoluteNames;
            foreach (FileReport report in run.Paths().SelectMany(walker.Walk).MapInParallel(Visit))
            {
                if (!warned && report.Path.IsAbsolute && !report.Out.Collected.IsEmpty)
                {
                    run.Warn("Removing leading '/' from absolute path names");
                    warned = true;
                }

                report.PrintTo(run);
            }

            FileReport Visit(TreeEntry entry)
            {
                FileReport report = new(entry, errors);
                XattrFile file = entry.Path.Attributes(followSymlinks: !noDereference);
                bool begun = false;
                foreach (
                    XattrName each in entry.Error.Failed ? []
                    : only is not null ? [only]
                    : Matching(file, report)
                )
                {
                    XattrResult result =
                        dump || onlyValues || only is not null ? file.Apply(XattrOperation.Get(each)) : default;
                    if ((result.Error == XattrError.Missing && only is null) || !report.Check(result, each))
                    {
                        continue;
                    }

                    if (onlyValues)
                    {
                        report.Out.Write(result.Value);
                        continue;
                    }

                    if (!begun)
                    {
                        DumpFormat.WriteHeading(
                            report.Out,
                            absoluteNames ? entry.Path.Bytes : Relative(entry.Path.Bytes)
                        );
                        begun = true;
                    }

                    DumpFormat.WriteAttribute(report.Out, each, result.Value, encoding);
                }

                if (begun)
                {
                    report.Out.Line();
                }

                return report;
            }

            List<XattrName> Matching(XattrFile file, FileReport report)
            {
                XattrResult result = file.TryList(out IReadOnlyList<XattrName> all);
                if (result.Error != XattrError.Unsupported)
                {
                    report.Check(result);
                }

                List<XattrName> names = [.. all];
                names.RemoveAll(each =>
                    !(pattern?.IsMatch(each) ?? (match is not null || each.Namespace == XattrNamespace.User))
                );
                names.Sort((left, right) => left.Bytes.SequenceCompareTo(right.Bytes));
                return names;
            }
        });

    /// <summary>A dump holds relative paths, so that it can be restored anywhere.</summary>
    private static ReadOnlySpan<byte> Relative(ReadOnlySpan<byte> path) =>
        (path.StartsWith("./"u8) ? path[1..] : path).TrimStart((byte)'/') is { IsEmpty: false } relative
            ? relative
            : "."u8;
}
