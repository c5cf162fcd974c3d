using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>What one source says about one file.</summary>
/// <param name="Entries">Oldest first.</param>
internal sealed record Offer(List<ForeignNote> Entries, IFormat Format, BytePath Source)
{
    public Field Field => Entries[0].Field;

    /// <summary>Whether its entries merge with the file's own, by their dates.</summary>
    public bool IsHistory => Format.Kind == FormatKind.History && Entries.Exists(entry => entry.Note.Date is not null);
}

/// <param name="Offers">Where they disagree, the first wins.</param>
internal sealed record FileOffers(BytePath Path, List<Offer> Offers);

/// <summary>
/// Holds everything that an import has read, and hands it back grouped by file. A large import spills into a temporary
/// file.
/// </summary>
internal sealed class OfferSpool : IDisposable
{
    private readonly Connection connection = Connection.Temporary();
    private long sources;

    public OfferSpool() =>
        connection.Execute(
            """
            PRAGMA cache_size = -16384;
            BEGIN;
            CREATE TABLE sources (id INTEGER PRIMARY KEY, format, path);
            CREATE TABLE offers (key, source, is_inexact, name, rank, line, text, author, date, id, parents, utc, offset, field);
            """
        );

    /// <summary>Adds a source's entries. If reading it fails, none of them are kept.</summary>
    /// <param name="format">The index of the source's format in the list of formats.</param>
    public void Add(BytePath source, int format, IEnumerable<(BytePath Key, bool IsExact, ForeignNote Note)> entries)
    {
        long? id = null;
        try
        {
            foreach ((BytePath key, bool isExact, ForeignNote note) in entries)
            {
                id ??= AddSource(source, format);
                connection
                    .Query("INSERT INTO offers VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)")
                    .With(key)
                    .With(id)
                    .With(isExact ? 0 : 1)
                    .With(isExact ? null : note.Name)
                    .With(note.Rank)
                    .With(note.Line)
                    .With(note.Note.Text)
                    .With(note.Note.Author)
                    .With(note.Note.Date)
                    .With(note.Origin?.Id.Value)
                    .With(note.Origin is null ? null : EntryId.Spell(note.Origin.Parents))
                    .With(note.Origin?.Written.Utc.InMicroseconds)
                    .With(note.Origin?.Written.Offset)
                    .With((long)note.Field)
                    .Run();
            }
        }
        catch (Failure)
        {
            connection.Query("DELETE FROM sources WHERE id = ?").With(id).Run();
            throw;
        }
    }

    /// <summary>In the order of their paths.</summary>
    public IEnumerable<FileOffers> ByFile(IFormat[] formats)
    {
        using Statement row = connection.Query(
            """
            SELECT key, source, name, format, path, line, text, author, date, offers.id, parents, utc, offset, field
            FROM offers CROSS JOIN sources ON sources.id = source ORDER BY key, source, field, is_inexact, name, rank, offers.rowid
            """
        );
        for (bool more = row.Next(); more; )
        {
            FileOffers file = new(row.Path(0), []);
            for (
                (long, string?, long)? current = null;
                more && row.Bytes(0).SequenceEqual(file.Path.Bytes);
                more = row.Next()
            )
            {
                (long Source, string? Name, long Field) offer = (row.Number(1), row.Text(2), row.Number(13));
                if (current != offer)
                {
                    current = offer;
                    file.Offers.Add(new Offer([], formats[row.Number(3)], row.Path(4)));
                }

                file.Offers[^1].Entries.Add(ReadEntry(row));
            }

            yield return file;
        }
    }

    public void Dispose() => connection.Dispose();

    private static ForeignNote ReadEntry(Statement row) =>
        new("", new Note(row.Text(6)!, row.Text(7), row.Text(8)))
        {
            Field = (Field)row.Number(13),
            Line = (int)row.Number(5),
            Origin = row.NumberOrNull(9) is long id
                ? new Origin(new EntryId(id), EntryId.ParseAll(row.Bytes(10)), row.Moment(11))
                : null,
        };

    private long AddSource(BytePath source, int format)
    {
        // A source id is never reused, because the rows of a source that failed stay in the offers table under that id.
        connection.Query("INSERT INTO sources VALUES (?, ?, ?)").With(++sources).With(format).With(source).Run();
        return sources;
    }
}
