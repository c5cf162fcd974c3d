using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform.Values;

namespace Dirnotes.Exchange;

/// <summary>A source that has been read whole.</summary>
internal sealed record Origin(BytePath Path, IFormat Format, TagCells Cells, string? DateOrder);

/// <summary>What one source says about one field of one file.</summary>
/// <param name="Entries">Oldest first.</param>
internal sealed record Offer(Origin Source, List<ForeignNote> Entries)
{
    public Field Field => Entries[0].Field;

    /// <summary>Whether its entries merge with the file's own, by their dates.</summary>
    public bool IsHistory =>
        Source.Format.Kind == FormatKind.History && Entries.Exists(entry => entry.Note.Date is not null);
}

/// <param name="Offers">Where they disagree, the first wins.</param>
internal sealed record FileOffers(BytePath Path, List<Offer> Offers);

/// <summary>
/// Holds everything that an import has read, and hands it back grouped by file. A large import spills into a temporary
/// file, without which its memory would grow with the number of notes.
/// </summary>
internal sealed class OfferSpool : IDisposable
{
    private readonly Connection connection = Connection.Temporary();

    /// <summary>Null for a source that could not be read to its end, none of whose entries count.</summary>
    private readonly List<Origin?> sources = [];

    public OfferSpool() =>
        connection.Execute(
            $"BEGIN; CREATE TABLE offers ({EntryTable.Columns}, listed, key, source, inexact_name, line, exported, sorted_date, rank)"
        );

    public void Add(Source source, IFormat format, IEnumerable<(BytePath Key, bool IsExact, ForeignNote Note)> entries)
    {
        sources.Add(null);
        foreach ((BytePath key, bool isExact, ForeignNote note) in entries)
        {
            EntryTable
                .Bind(
                    connection.Query($"INSERT INTO offers VALUES ({EntryTable.Values}, ?, ?, ?, ?, ?, ?, ?)"),
                    note.Entry
                )
                .With(key)
                .With(sources.Count - 1)
                .With(isExact ? null : note.Name)
                .With(note.Line)
                .With(note.Exported)
                .With(format.Kind == FormatKind.History ? note.Entry.Date : null)
                .With(note.Rank)
                .Run();
        }

        sources[^1] = new Origin(source.Path, format, source.Cells, source.DateOrder);
    }

    /// <summary>In the order of their paths. Within a source, the exact spelling of a name comes first.</summary>
    public IEnumerable<FileOffers> ByFile()
    {
        using Statement row = connection.Query(
            $"SELECT {EntryTable.Columns}, key, source, inexact_name, line, exported FROM offers ORDER BY key, source, field, inexact_name, sorted_date, rank, rowid"
        );
        for (bool more = row.Next(); more; )
        {
            BytePath path = row.Path(11);
            List<(Origin? Source, string? Name, ForeignNote Note)> notes = [];
            for (; more && row.Bytes(11).SequenceEqual(path.Bytes); more = row.Next())
            {
                notes.Add(
                    (
                        sources[(int)row.Number(12)],
                        row.Text(13),
                        new ForeignNote("", EntryTable.Read(row))
                        {
                            Line = (int)row.Number(14),
                            Exported = row.NumberOrNull(15),
                        }
                    )
                );
            }

            yield return new FileOffers(
                path,
                [
                    .. from each in notes
                    where each.Source is not null
                    group each.Note by Tuple.Create(each.Source, each.Name, each.Note.Field) into alike
                    select new Offer(alike.Key.Item1, [.. alike]),
                ]
            );
        }
    }

    public void Dispose() => connection.Dispose();
}
