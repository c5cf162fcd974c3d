using System.Runtime.InteropServices;
using Dirnotes.Browsing;
using Dirnotes.Platform.Interop;
using Dirnotes.Platform.Interop.FreeBsd;
using Dirnotes.Platform.Interop.Linux;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Tests;

public sealed class PlatformTests : Scratch
{
    private readonly FreeBsdPlatform freeBsd = new();

    static PlatformTests() => FreeBsdLibc.ServeTo(typeof(FreeBsdPlatform).Assembly);

    [Theory]
    [InlineData("f", false)]
    [InlineData("link", false)]
    [InlineData("link", true)]
    [InlineData("/dev/null", true)]
    public void Both_systems_read_the_status_that_stat_prints(string name, bool follow)
    {
        string expected = Ok(
            "echo text > f; ln f g; touch -a -d @7.5 f; ln -s f link; "
                + $"stat {(follow ? "-L" : "")} -c '%d %i %f %u %g %h %s %.9X %.9Y %r' {name}"
        );
        foreach (IPlatform platform in (IPlatform[])[new LinuxPlatform(), freeBsd])
        {
            platform.Status(
                Libc.WorkingDirectory,
                new BytePath(Path.Combine(Work, name)).Terminated,
                follow,
                out FileStatus? s
            );
            Assert.Equal(
                expected,
                $"{s!.Id.Device} {s.Id.Inode} {s.Mode:x} {s.Owner} {s.Group} {s.Links} {s.Size} "
                    + $"{s.Accessed.Seconds}.{s.Accessed.Nanoseconds:000000000} "
                    + $"{s.Modified.Seconds}.{s.Modified.Nanoseconds:000000000} {s.SpecialDevice}\n"
            );
        }
    }

    [Fact]
    public void FreeBSDs_directory_entries_are_read()
    {
        Ok("touch file{1..300}; mkdir sub");
        using DirectoryReader reader = new(OpenFile.Open(new BytePath(Work), OpenMode.Directory), freeBsd);
        List<string> seen = [];
        while (reader.Next(out ReadOnlySpan<byte> name, out FileKind kind))
        {
            seen.Add($"{new BytePath(name)}{(kind == FileKind.Directory ? "/" : "")}");
        }

        Assert.Equal(Sh("ls -Up").Lines, seen);
    }

    [Fact]
    public void FreeBSDs_arguments_are_read_as_bytes() =>
        Assert.Equal(["dirnotes"u8.ToArray(), [], [.. "caf"u8, 0xE9]], freeBsd.RawArguments(3));

    [Fact]
    public void Open_flags_are_those_of_this_machines_headers()
    {
        const string Flags =
            "O_CLOEXEC | O_NOCTTY | O_WRONLY | O_CREAT | O_EXCL | O_DIRECTORY | O_NOFOLLOW | O_NONBLOCK | O_NOATIME";
        string expected = Ok(
            $"printf '#include <fcntl.h>\\n#include <stdio.h>\\nint main() {{ printf(\"%%d\", {Flags}); }}' | "
                + "cc -D_GNU_SOURCE -x c - && ./a.out"
        );
        Assert.Equal(
            expected,
            LinuxPlatform
                .OpenFlags(
                    Enum.GetValues<OpenMode>().Aggregate((all, one) => all | one),
                    RuntimeInformation.ProcessArchitecture
                )
                .ToString()
        );
    }
}
