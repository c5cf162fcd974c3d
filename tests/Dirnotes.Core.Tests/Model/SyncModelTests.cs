namespace Dirnotes.Core.Tests.Model;

/// <summary>
/// Three machines with wrong clocks edit, tag and move at random, while a simulated sync tool carries files and logs
/// between them. In the end they agree, their logs fall silent, each file has its own edits, and no entry has come from
/// nowhere.
/// </summary>
public sealed class SyncModelTests : Scratch
{
    private static readonly Deed[] Everyday = [.. Enum.GetValues<Deed>().Where(deed => deed < Deed.Swap)];

    private int plays;

    public SyncModelTests() => Mount("tmpfs", "ram");

    public static TheoryData<Carrying> Carriers => [.. Enum.GetValues<Carrying>()];

    [Theory]
    [MemberData(nameof(Carriers))]
    public void Machines_agree_after_edits_saves_and_moves_to_new_names(Carrying carrying) => Check(carrying, []);

    [Theory]
    [MemberData(nameof(Carriers))]
    public void Machines_agree_after_swaps(Carrying carrying) =>
        Check(carrying, [Deed.Swap, Deed.Swap, Deed.ChangeContent, Deed.PickUpName, Deed.CarryByRenaming]);

    [Theory]
    [MemberData(nameof(Carriers))]
    public void Machines_agree_after_chains_reused_names_and_moves_over_noted_files(Carrying carrying) =>
        Check(carrying, [.. Enum.GetValues<Deed>().Where(deed => deed is >= Deed.Swap and < Deed.InterruptedEdit)]);

    [Theory]
    [MemberData(nameof(Carriers))]
    public void Machines_agree_after_interrupted_writes(Carrying carrying) =>
        Check(carrying, [Deed.InterruptedEdit, Deed.InterruptedEdit, Deed.InterruptedClear, Deed.InterruptedTag]);

    /// <summary>Scripts too rare for the usual few to meet.</summary>
    [Theory]
    // Tags that two machines have changed arrive merged in the attributes, before either log.
    [InlineData(Carrying.Always, "MoveOver:0:693 Untag:2:328 Untag:1:311 MoveOver:1:226 CarryAllFiles:1:319 Tag:0:410")]
    // Two machines give a file under a reused name its first note, and one of them renames it.
    [InlineData(
        Carrying.Never,
        "ReuseName:1:525 MoveOver:2:517 MoveOver:0:316 OutsideEdit:0:29 Edit:2:513 Chain:2:319"
    )]
    [InlineData(
        Carrying.Never,
        "MoveOver:1:180 ReuseName:2:220 ReuseName:2:615 Move:1:269 Rotate:0:677 OutsideTag:0:275 LongEdit:1:522 "
            + "Swap:0:684"
    )]
    // Two writes in a row are killed, on a machine whose clock is behind.
    [InlineData(Carrying.Never, "Edit:2:474 Move:0:378 Move:1:595 InterruptedEdit:1:379 InterruptedEdit:1:196")]
    // A cleared file, which has only its stamp, gets a new inode and is renamed.
    [InlineData(
        Carrying.Sometimes,
        "Move:2:639 OutsideClear:2:675 PickUpFile:2:486 Move:1:477 Deliver:1:484 OutsideEdit:0:131 CarryAllFiles:2:575 Move:1:395"
    )]
    // A file is moved over another, and arrives before the log that says so.
    [InlineData(Carrying.Never, "ReuseName:0:309 ReuseName:0:71 MoveOver:2:153 CarryByRenaming:2:707")]
    public void Machines_agree_after_a_rare_script(Carrying carrying, string script) =>
        Script.PlayOne<SyncStep>(
            [
                .. script
                    .Split(' ')
                    .Select(step => step.Split(':'))
                    .Select(parts => new SyncStep(
                        Enum.Parse<Deed>(parts[0]),
                        int.Parse(parts[1]),
                        int.Parse(parts[2])
                    )),
            ],
            (steps, lines) => Play(steps, carrying, lines)
        );

    private void Play(SyncStep[] script, Carrying carrying, List<string> lines)
    {
        using SyncWorld world = new($"{Work}/ram/{++plays}", carrying, lines);
        world.Play(script);
    }

    private void Check(Carrying carrying, Deed[] more)
    {
        Deed[] deeds = [.. Everyday, .. more];
        Script.PlayMany(
            usualCases: 25,
            random =>
                random
                    .GetItems(deeds, random.Next(15, 61))
                    .Select(deed => new SyncStep(deed, random.Next(3), random.Next(720)))
                    .ToArray(),
            (script, lines) => Play(script, carrying, lines)
        );
    }
}
