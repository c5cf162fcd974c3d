using Dirnotes.Browsing;

namespace Dirnotes.Tests.Carriers;

/// <summary>A mount without a cache, which can neither append to a file nor list its attributes.</summary>
[Trait("Category", "Carriers")]
public sealed class RcloneTests : EndToEnd
{
    [Fact]
    public void A_folder_on_an_rclone_mount_carries_its_notes()
    {
        Ok("mkdir remote; echo text > remote/f");
        Attach("rclone --config /dev/null mount --daemon $PWD/remote", "cloud");

        Sh("dirnotes set one cloud/f; dirnotes sync cloud; dirnotes set two cloud/f; dirnotes status cloud").Warned();
        Assert.Equal("two\n", Ok("HOME=~/other; dirnotes get remote/f"));

        Sh("dirnotes prune -y --history cloud; dirnotes cp cloud/f copy").Warned();
        Assert.Equal("two\n", Ok("grep -h '\"one\"' remote/.dirnotes/* || true; dirnotes get copy"));
    }
}
