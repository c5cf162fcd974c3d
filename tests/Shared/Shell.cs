using System.Diagnostics;
using Dirnotes.Xattr;

namespace Dirnotes.Testing;

/// <summary>How a script ended. Bytes that are not UTF-8 appear as lone surrogates.</summary>
public sealed record Result(int Status, string Out, string Err)
{
    public string[] Lines => Out.Split('\n')[..^1];

    /// <summary>The output of a script that must have succeeded without a word on stderr.</summary>
    public string Quiet()
    {
        Assert.Equal((0, ""), (Status, Err));
        return Out;
    }

    /// <summary>The output of a script that must have succeeded, with each of some words on stderr.</summary>
    public string Warned(params string[] words) => Failed(0, words);

    public string Failed(int status, params string[] words)
    {
        Assert.True(Status == status, $"status {Status}, not {status}\nstdout: {Out}\nstderr: {Err}");
        Assert.All(words, word => Assert.Contains(word, Err));
        Assert.DoesNotContain("internal error", Err);
        return Out;
    }
}

public static class Shell
{
    public static string Checkout { get; } = FindCheckout();

    /// <summary>One shell word, for any bytes.</summary>
    public static string Quote(string text)
    {
        static string Escaped(byte b) =>
            b is >= 0x20 and < 0x7F and not (byte)'\'' and not (byte)'\\' ? $"{(char)b}" : $"\\x{b:x2}";

        return $"$'{string.Concat(LosslessUtf8.Encode(text).Select(Escaped))}'";
    }

    public static string Words(IEnumerable<string> words) => string.Join(' ', words.Select(Quote));

    /// <summary>Runs bash, which stops at the first command that fails.</summary>
    public static Result Run(
        string script,
        string directory,
        IReadOnlyDictionary<string, string>? environment = null,
        int seconds = 120
    )
    {
        // A test run in the background inherits an ignored SIGINT, and would pass that on.
        ProcessStartInfo start = new("/usr/bin/env", ["--default-signal", "/bin/bash", "--norc", "-e", "-c", script])
        {
            WorkingDirectory = directory,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        if (environment is not null)
        {
            start.Environment.Clear();
            environment.ToList().ForEach(pair => start.Environment[pair.Key] = pair.Value);
        }

        using Process process = Process.Start(start)!;
        process.StandardInput.Close();
        Task<string>[] streams = [Drain(process.StandardOutput), Drain(process.StandardError)];
        if (!process.WaitForExit(TimeSpan.FromSeconds(seconds)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"still running after {seconds} s: {script}");
        }

        return new Result(process.ExitCode, streams[0].Result, streams[1].Result);
    }

    /// <summary>Skips a test that this machine cannot run, except in CI, where every test must run.</summary>
    public static void Require(bool condition, string what)
    {
        Assert.True(condition || Environment.GetEnvironmentVariable("CI") is null, $"CI must provide {what}");
        Assert.SkipUnless(condition, $"needs {what}");
    }

    private static Task<string> Drain(StreamReader stream) =>
        Task.Factory.StartNew(
            () =>
            {
                using MemoryStream all = new();
                stream.BaseStream.CopyTo(all);
                return LosslessUtf8.Decode(all.ToArray());
            },
            TaskCreationOptions.LongRunning
        );

    private static string FindCheckout()
    {
        DirectoryInfo directory = new(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(directory.FullName, "dirnotes.sln")))
        {
            directory = directory.Parent!;
        }

        return directory.FullName;
    }
}
