using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>
/// Shows a file's <see cref="Preview"/>, or its icon. One file is read at a time, and only the previews that were last
/// asked for are kept.
/// </summary>
internal sealed class PreviewBox(Layout layout)
{
    private readonly Dictionary<Version, Preview> ready = [];
    private List<Version> wanted = [];
    private Preview? drawn;
    private bool isReading;

    /// <param name="rows">The row to show, and then those to read ahead. Empty to show none.</param>
    /// <param name="side">The most pixels that a picture may have along either side.</param>
    public void Show(List<Row> rows, int side)
    {
        wanted = rows.ConvertAll(row => new Version(
            row.Path,
            row.File?.Status?.Modified,
            row.File?.Status?.Size,
            side
        ));
        layout["preview"].Set("visible", rows.Count > 0);
        if (rows.Count > 0)
        {
            RowCells.ShowIcon(layout["icon"], rows[0]);
        }

        Update();
    }

    private void Update()
    {
        foreach (Version stale in ready.Keys.Except(wanted).ToList())
        {
            ready[stale].Picture?.Dispose();
            ready.Remove(stale);
        }

        // Until a file has been read its icon is shown, so that no caption is typed beneath the previous picture.
        Preview preview = wanted.Take(1).Select(ready.GetValueOrDefault).FirstOrDefault() ?? new Preview();
        if (preview != drawn)
        {
            drawn = preview;
            Pictures.Show(layout["picture"], preview.Picture);
            layout["lines"].Set("text", preview.Lines ?? "");
            layout["icon"].Set("visible", preview is { Picture: null, Lines: null });
        }

        if (!isReading && wanted.Except(ready.Keys).FirstOrDefault() is { } next)
        {
            Read(next);
        }
    }

    private void Read(Version version)
    {
        isReading = true;
        MainLoop loop = layout["preview"].Loop;
        _ = Task.Run(() =>
        {
            Preview preview = Preview.Of(version.Path, version.Side);
            loop.Post(() =>
            {
                (ready[version], isReading) = (preview, false);
                Update();
            });
        });
    }

    private sealed record Version(BytePath Path, Instant? Modified, long? Size, int Side);
}
