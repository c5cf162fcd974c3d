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
            (script, lines) =>
            {
                using SyncWorld world = new($"{Work}/ram/{++plays}", carrying, lines);
                world.Play(script);
            }
        );
    }
}
