using Dirnotes.Exchange.Formats;

namespace Dirnotes.CommandLine;

internal sealed class ConfigAttribute : ValueAttribute
{
    public ConfigAttribute()
        : base("FILE") => (Name, Help) = ("config", "use this config file");
}

internal sealed class JsonAttribute : FlagAttribute
{
    public JsonAttribute() => (Group, Help) = ("format", "print one JSON object a line");
}

internal sealed class PrintPathsAttribute : FlagAttribute
{
    public PrintPathsAttribute()
        : base("0") => (Name, Group, Help) = ("null", "format", "print only paths, each ended by a NUL");
}

internal sealed class ColorAttribute : ValueAttribute
{
    public ColorAttribute()
        : base("WHEN") => (Choices, Means, Help) = (["auto", "always", "never"], "always", "when to use colour");
}

internal sealed class DryRunAttribute : FlagAttribute
{
    public DryRunAttribute()
        : base("n") => Help = "say what would be done, and change nothing";
}

internal sealed class FilesFromAttribute : ValueAttribute
{
    public FilesFromAttribute()
        : base("FILE") => Help = "also take paths from this file, one a line; - is standard input";
}

internal sealed class ReadNulAttribute : FlagAttribute
{
    public ReadNulAttribute()
        : base("0") => (Name, Help) = ("null", "the paths in that file end in NUL");
}

internal sealed class SinceAttribute : ValueAttribute
{
    public SinceAttribute()
        : base("DATE") =>
        Help = "only from this date on: 2025, 2025-06, 2025-06-30 14:00, or an age such as 12h, 7d, 2w";
}

internal sealed class DereferenceAttribute : FlagAttribute
{
    public DereferenceAttribute()
        : base("L") => (Help, Generation) = ("for a symlink, show the note of the file that it leads to", 2);
}

internal sealed class WholeTreeAttribute : FlagAttribute
{
    public WholeTreeAttribute()
        : base("R") => (Help, Generation) = ("for a directory, also take the files and directories beneath it", 2);
}

internal sealed class EncodingAttribute : ValueAttribute
{
    public EncodingAttribute()
        : base("E") => Help = $"for text without a BOM that is not UTF-8: {CodePages.Usual}";
}

internal sealed class DateFormatAttribute : ValueAttribute
{
    public DateFormatAttribute()
        : base("ORDER") =>
        (Help, Generation) = ("how to read a date such as 3/4/2025: dmy, mdy, ymd, or a pattern such as %d/%m/%Y", 4);
}

internal sealed class ExcludeAttribute : ValueAttribute
{
    public ExcludeAttribute()
        : base("PATTERN")
    {
        Help = "leave out what matches this pattern; it may be given more than once";
        Repeat = Repeat.Collected;
        Generation = 1;
    }
}

internal sealed class ForceAttribute : ChoiceAttribute
{
    public ForceAttribute()
        : base("f", "force", "overwrite without asking") => Means = "always";
}

internal sealed class NoClobberAttribute : ChoiceAttribute
{
    public NoClobberAttribute()
        : base("n", "no-clobber", "never overwrite") => Means = "never";
}

internal sealed class DatabaseFirstAttribute() : ModeAttribute("d", "db", "read the database first");

internal sealed class AttributesFirstAttribute() : ModeAttribute("x", "xattr", "read the attributes first");
