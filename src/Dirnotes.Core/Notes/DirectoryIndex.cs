using Dirnotes.Core.Files;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Notes;

/// <summary>
/// A directory's sorted listing, with what the database expects of each file. The index lets a listing skip
/// identification for most files: those that match no version, and those whose attributes still hold the values on
/// which both homes last agreed.
/// </summary>
internal sealed class DirectoryIndex(DirectoryListing listing, Expectation?[] expected, bool isUnread)
{
    /// <summary>The size, in bytes, that stat reports for a directory of some thousands of files.</summary>
    private const int LargeDirectory = 64 * 1024;

    public DirectoryListing Listing => listing;

    public static DirectoryIndex Read(Notebook notebook, LocatedFile directory, DiskView disk, bool naturally)
    {
        Lazy<DirectoryListing> unsorted = new(() => new DirectoryListing(directory.Path, directory.Status.Size));
        DirectoryVersions records = new(notebook);
        (Expectation?[] expected, int[] order, DirectoryListing? sorted) = ([], [], null);
        void AskDatabase()
        {
            records.Read(directory, disk);
            expected = records.Expect(unsorted.Value);
        }

        void Sort()
        {
            DirectoryListing listing = unsorted.Value;
            order = naturally ? listing.OrderNaturally() : listing.Order();
            sorted = listing.In(order);
        }

        OrderedParallel.Both(AskDatabase, Sort, worthAThread: directory.Status.Size > LargeDirectory);
        Expectation?[] inOrder = new Expectation?[order.Length];
        for (int i = 0; i < order.Length; i++)
        {
            inOrder[i] = expected[order[i]];
        }

        return new DirectoryIndex(sorted!, inOrder, records.IsUnread);
    }

    /// <summary>Null when no version could fit the file at that position of the listing.</summary>
    public Expectation? ExpectedAt(int position) => expected[position];

    /// <summary>Forces the file at a position of the listing to be identified, whatever its attributes hold.</summary>
    public void Distrust(int position) => expected[position] = Expectation.Unsure;

    /// <summary>The state of a field of a file that no version could fit.</summary>
    public NoteState Unrecorded(Note? attribute) =>
        attribute is null
            ? NoteState.None
            : new NoteState(attribute, null, isUnread ? Drift.DatabaseUnread : Drift.Unrecorded);
}
