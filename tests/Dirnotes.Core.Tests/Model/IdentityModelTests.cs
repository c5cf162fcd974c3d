using CsCheck;

namespace Dirnotes.Core.Tests.Model;

/// <summary>Random edits of notes, mixed with what other programs do to files, against a model that knows which file is which.</summary>
public sealed class IdentityModelTests : Scratch
{
    /// <summary>MODEL_CASES runs more scripts than the usual few.</summary>
    [Fact]
    public void No_text_is_lost_and_no_note_lands_on_an_unrelated_file()
    {
        Mount("btrfs", "first");
        Mount("tmpfs", "second");
        int cases = int.TryParse(Environment.GetEnvironmentVariable("MODEL_CASES"), out int wanted) ? wanted : 150;
        Gen<Act> acts = Gen.Frequency((4, Gen.Const(Act.Set)), (2, Gen.Const(Act.Repair)), (25, Gen.Enum<Act>()));
        int run = 0;
        Seeded.Check(
            Gen.Select(acts, Gen.Int[0, 999], Gen.Int[0, 999], (act, first, second) =>
                new Step(act, first, second)
            ).Array[10, 30],
            cases,
            script =>
            {
                run++;
                using World world = new($"{Work}/first/{run}", $"{Work}/second/{run}");
                Array.ForEach([.. script, new Step(Act.Repair, 0, 0)], world.Do);
            }
        );
    }
}
