using Dirnotes.Browsing;
using Dirnotes.Gui.Interop;
using Dirnotes.Platform.Values;

namespace Dirnotes.Gui;

/// <summary>
/// Shows a file's <see cref="Preview"/>, or its icon. Only one file is read at a time, and the result is dropped if
/// another file has been asked for meanwhile.
/// </summary>
internal sealed class PreviewBox(Layout layout, Thumbnailers thumbnailers)
{
    private Version? wanted;
    private bool isReading;

    /// <param name="row">Null for none.</param>
    public void Show(Row? row)
    {
        Version? version = row is null
            ? null
            : new Version(row.Path, row.File?.Status?.Modified, row.File?.Status?.Size);
        layout["preview"].Set("visible", row is not null);
        if (version == wanted)
        {
            return;
        }

        wanted = version;
        Draw(new Preview());
        if (row is not null)
        {
            RowCells.ShowIcon(layout["icon"], row);
            ReadWanted();
        }
    }

    private void ReadWanted()
    {
        if (isReading || wanted is not { } version)
        {
            return;
        }

        isReading = true;
        MainLoop loop = layout["preview"].Loop;
        new Thread(() =>
        {
            Preview preview = Preview.Of(version.Path, thumbnailers);
            loop.Post(() => Take(version, preview));
        })
        {
            IsBackground = true,
        }.Start();
    }

    private void Take(Version version, Preview preview)
    {
        using Owned? picture = preview.Picture;
        isReading = false;
        if (version == wanted)
        {
            Draw(preview);
        }
        else
        {
            ReadWanted();
        }
    }

    private void Draw(Preview preview)
    {
        Pictures.Show(layout["picture"], preview.Picture);
        layout["lines"].Set("text", preview.Lines ?? "");
        layout["icon"].Set("visible", preview is { Picture: null, Lines: null });
    }

    private sealed record Version(BytePath Path, Instant? Modified, long? Size);
}
