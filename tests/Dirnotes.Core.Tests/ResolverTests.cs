using System.Text.RegularExpressions;
using CsCheck;
using Dirnotes.Core.Files;
using Dirnotes.Core.Identification;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests;

/// <summary>
/// A claim is written as <c>1a:SamePath</c>: the version's number, the letter of the file on disk, and the evidence. A
/// capital letter is a second hard link of that file. Each <c>+</c> adds to the closeness, and <c>!</c> is an
/// objection.
/// </summary>
public sealed partial class ResolverTests
{
    [Theory]
    [InlineData("an editor's save", "1a:SamePath", "1a")]
    [InlineData("a move, and a new file at the old path", "1a:SamePath 1b:InodeMoved", "1b")]
    [InlineData("a rotated log", "1b:InodeAsBackup 1a:SamePath", "1a")]
    [InlineData("a rename to a backup's name", "1b:InodeAsBackup", "1b")]
    [InlineData("a known file moved over another", "1a:SamePath 2a:InodeMoved", "2a")]
    [InlineData("a known file moved to the name of a backup", "1a:SamePath 2a:InodeMoved 1b:InodeAsBackup", "1b 2a")]
    [InlineData("a swap", "1a:SamePath 2b:SamePath 1b:InodeMoved 2a:InodeMoved", "1b 2a")]
    [InlineData("a copy of a file that is still there", "1a:InodeInPlace 1b:SignedNoteAndContent", "1a")]
    [InlineData("a copy of a deleted file", "1b:Content", "1b")]
    [InlineData("two copies, one with the same name", "1a:Content 1b:Content+", "1b")]
    [InlineData("two hard links", "1a:InodeMoved 1A:InodeMoved", "1a")]
    [InlineData("a move on another machine", "1a:InodeInPlace 1b:MoveInLog", "1b")]
    [InlineData("another program's rows for a known file", "1a:InodeInPlace 2a:RowsFit", "1a 2a")]
    [InlineData("a tie that weaker evidence settles", "1a:SignedNote 1b:SignedNote 1b:Content", "1b")]
    [InlineData("an objection to the stronger claim", "1a:SamePath! 1b:Content", "1b")]
    [InlineData("an objection to one of two equal claims", "1a:SamePath! 1b:SamePath", "1b")]
    public void The_strongest_claim_without_a_tie_is_accepted(string situation, string claims, string accepted) =>
        Assert.Equal((situation, accepted), (situation, Accepted(Parse(claims))));

    [Theory]
    [InlineData("1a:Content 1b:Content", "several files could be it")]
    [InlineData("1a:Content 2a:Content", "a could be it, or another file")]
    [InlineData("1a:SamePath!", "an objection")]
    public void A_tie_or_an_objection_gives_no_file_a_history_and_is_a_doubt(string claims, string reason)
    {
        List<Claim> parsed = Parse(claims);
        Assert.Equal("", Accepted(parsed));
        Assert.Equal(reason, Resolver.Resolve(parsed).DoubtsAbout(parsed[0].Version)[0].Reason);
    }

    [Theory]
    [InlineData("1a:SamePath 1b:InodeAsBackup", true)]
    [InlineData("1a:SamePath", false)]
    [InlineData("1a:SamePath 1b:InodeMoved", false)]
    public void An_inode_is_a_backup_when_its_history_went_to_another_file(string claims, bool isBackup)
    {
        List<Claim> parsed = Parse(claims);
        Assert.Equal(isBackup, Resolver.Resolve(parsed).HasLeftABackup(parsed[0].Version));
    }

    [Fact]
    public void The_order_in_which_claims_were_collected_makes_no_difference()
    {
        Gen<string> claim = Gen.Select(
            Gen.Int[1, 3],
            Seeded.Pick('a', 'b', 'c'),
            Seeded.Pick(Evidence.InodeMoved, Evidence.SamePath, Evidence.RowsFit, Evidence.Content),
            Seeded.Pick("", "", "+", "!"),
            (version, file, evidence, mark) => $"{version}{file}:{evidence}{mark}"
        );
        Seeded.Check(claim.Array[2, 7], 2000, claims =>
            Assert.Equal(Accepted(Parse(string.Join(' ', claims))), Accepted(Parse(string.Join(' ', claims.Reverse()))))
        );
    }

    [Fact]
    public void The_manual_prints_the_ranking_that_the_resolver_goes_by()
    {
        string manual = File.ReadAllText($"{Shell.Checkout}/docs/repair.md");
        Assert.Equal(Enum.GetNames<Evidence>(), RankingRow().Matches(manual).Select(row => row.Groups[1].Value));
    }

    private static string Accepted(List<Claim> claims)
    {
        Resolution resolution = Resolver.Resolve(claims);
        IEnumerable<string> pairs = claims
            .Select(claim => resolution.AcceptedFor(claim.Version))
            .OfType<Claim>()
            .Select(claim => $"{claim.Version.Id.Value}{claim.DiskFile.Key.NameText}");
        return string.Join(' ', pairs.Distinct().Order());
    }

    private static List<Claim> Parse(string claims) =>
        [
            .. claims
                .Split(' ')
                .Select(word => new Claim(
                    Known(word[0] - '0'),
                    OnDisk(word[1]),
                    Enum.Parse<Evidence>(word[3..].TrimEnd('+', '!'))
                )
                {
                    Closeness = word.Count('+'),
                    Objection = word.Contains('!') ? "an objection" : null,
                }),
        ];

    private static KnownFile Known(int number) =>
        new([new FileVersion(new VersionId(number), new FileId(number), new BytePath($"/{number}"))]);

    private static DiskFile OnDisk(char letter)
    {
        BytePath path = new($"/{letter}");
        FileStatus status = new(new InodeId(1, char.ToLower(letter)), 0, 0, 0, 1, 0, default, default, null, 0);
        Mount mount = new(new Volume("uuid", 0, BytePath.Root, null), 1);
        return new DiskFile(new LocatedFile(path, path, null, status), new Folder(BytePath.Root, status, mount), mount);
    }

    [GeneratedRegex(@"^\| \d+ \| `(\w+)` \|", RegexOptions.Multiline)]
    private static partial Regex RankingRow();
}
