namespace Dirnotes.Core.Tests.Model;

/// <summary>A file's note, and its tags in order with commas between. Each is null when the file has none.</summary>
internal sealed record Shown(string? Note, string? Tags)
{
    public static string[] Names(string? tags) => tags?.Split(',', StringSplitOptions.RemoveEmptyEntries) ?? [];

    public override string ToString() => $"'{Script.Short(Note)}' [{Tags}]";
}

/// <summary>One entry of a history. The text of a clearing is empty.</summary>
internal sealed record Change(bool IsTags, string Text, string? Date, string Id, string[] Parents)
{
    public override string ToString() =>
        $"{(IsTags ? "tags" : "note")} {Id} '{Script.Short(Text)}' after [{string.Join(' ', Parents)}]";
}
