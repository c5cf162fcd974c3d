using ConsoleAppFramework;
using Dirnotes.Browsing;
using Dirnotes.CommandLine;
using Dirnotes.Platform.Files;
using Dirnotes.Platform.Interop;
using Dirnotes.Xattr;

namespace Dirnotes.Applets.Attr;

/// <summary>getfattr of the attr tools, with the flags of its 2001 release where they do not clash.</summary>
[RegisterCommands]
internal sealed class GetfattrApplet(Invocation run)
{
    private const string AboutMatch =
        @"the names to include, as a POSIX extended regular expression; ^user\. by default, and - for all";

    /// <summary>print extended attributes, in a form that setfattr restores</summary>
    /// <remarks>
    /// For each file that has matching attributes, prints its path, then their names in byte order, with their values
    /// under -d or -n. A value is quoted text when it is mostly printable, and base64 otherwise.
    ///
    /// The text encoding drops one final NUL from a value. -e hex and -e base64 are the lossless dumps.
    /// </remarks>
    /// <param name="name">print this attribute's value</param>
    /// <param name="dump">print the values of all matching attributes</param>
    /// <param name="encoding">how to print values</param>
    /// <param name="onlyValues">print the bare values, with nothing between them</param>
    /// <param name="noDereference">read a symlink itself</param>
    /// <param name="absoluteNames">keep a path's leading /</param>
    /// <param name="recursive">go through directories</param>
    /// <param name="contentsFirst">as -R, with a directory after its contents</param>
    /// <param name="oneFileSystem">with -R, leave out other filesystems</param>
    [Command("getfattr")]
    [Syntax(
        "[-hRLP] -n NAME [-e ENCODING] PATH...",
        "[-hRLP] [-d] [-e ENCODING] [-m PATTERN] PATH...",
        IsApplet = true,
        Aliases = ["aget"],
        BriefUsage = ["[-hRLP] [-n name|-d] [-e en] [-m pattern] path..."],
        HelpLetters = ""
    )]
    [Example("getfattr -R -d -e hex photos > photos.attributes", "save a tree's attributes")]
    [Example("getfattr --only-values -n user.origin scan.pdf", "print one value")]
    public void Run(
        [Value("n", "NAME")] string? name = null,
        [Flag("d")] bool dump = false,
        [Value("e", "ENCODING", Choices = ["text", "hex", "base64"])] string? encoding = null,
        [Value("mr", "PATTERN", Group = "names", Help = AboutMatch)]
        [Choice(
            "s",
            "system",
            "include the user and system namespaces",
            Means = @"^user\.|^system\.",
            Group = "names",
            HasLongForm = false
        )]
            string? match = null,
        [Flag("v")] bool onlyValues = false,
        [Flag("hl")] bool noDereference = false,
        [Flag("a")] bool absoluteNames = false,
        [Flag("R")] bool recursive = false,
        [Flag("5", HasLongForm = false)] bool contentsFirst = false,
        [Choice("L", "logical", "with -R, follow every symlink to a directory", Means = "always")]
        [Choice("P", "physical", "with -R, follow no symlink to a directory", Means = "never")]
            string? follow = null,
        [Flag] bool oneFileSystem = false
    ) =>
        run.Do(() =>
        {
            if (run.Operands.Count == 0)
            {
                throw run.Misuse("missing file");
            }

            PosixRegex? pattern = match is null or "" or "-" ? null : new PosixRegex(match);
            XattrName? only = name is null ? null : new XattrName(name);
            TreeWalker walker = new()
            {
                IsRecursive = recursive || contentsFirst,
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
