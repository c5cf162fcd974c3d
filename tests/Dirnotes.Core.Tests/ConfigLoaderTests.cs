using Dirnotes.Browsing;
using Dirnotes.Core.Config;

namespace Dirnotes.Core.Tests;

public sealed class ConfigLoaderTests : Scratch
{
    [Fact]
    public void The_systems_config_is_the_last_resort_and_no_user_config_is_written_over_it()
    {
        ConfigLoader loader = new(Variables.GetValueOrDefault, $"{Work}/system.conf");
        Ok("""echo '{"database": "/shared.db"}' > system.conf""");
        Assert.Equal("/shared.db", loader.Load(null).Database?.ToString());
        Assert.Empty(Directory.GetFileSystemEntries(Home));
        Ok("echo '{}' > ~/.dirnotes.conf");
        Assert.Equal(DatabaseFile, loader.Load(null).Database?.ToString());
    }

    [Fact]
    public void The_config_that_needs_no_parsing_is_the_one_that_a_first_run_writes()
    {
        new ConfigLoader(Variables.GetValueOrDefault, $"{Root}/none").Load(null);

        Assert.Equal(ConfigFile.Unedited.ToArray(), File.ReadAllBytes($"{Home}/.config/dirnotes/dirnotes.conf"));
    }
}
