using Dirnotes.Xattr.Interop;
using Dirnotes.Xattr.Interop.FreeBsd;

namespace Dirnotes.Xattr.Tests;

public sealed class LinuxTests : XattrFileTests
{
    protected override int MissingErrno => 61;

    protected override XattrNamespace RootsNamespace => XattrNamespace.Trusted;

    [Theory]
    [InlineData("./f", "f")]
    [InlineData("./", "./")]
    [InlineData(".//f", ".//f")]
    [InlineData("../f", "../f")]
    public void A_path_is_shortened_only_where_it_names_the_same_file(string path, string shortened) =>
        Assert.Equal(
            LosslessUtf8.Encode($"{shortened}\0"),
            new Target(null, LosslessUtf8.Encode($"{path}\0"), Follow: false).ShortPath
        );

    protected override XattrFile Through(XattrFile file) => file;
}

public sealed class FreeBsdTests : XattrFileTests
{
    static FreeBsdTests() => FreeBsdLibc.ServeTo(typeof(XattrFile).Assembly);

    protected override int MissingErrno => 87;

    protected override XattrNamespace RootsNamespace => XattrNamespace.System;

    [Fact]
    public void The_Linux_only_namespaces_are_unsupported() =>
        Assert.Equal(XattrError.Unsupported, ErrorOf(() => Subject.SetText("trusted.a", "1")));

    protected override XattrFile Through(XattrFile file) => file.With(new FreeBsdBackend());
}

/// <summary>What must hold with either back end.</summary>
public abstract class XattrFileTests : Scratch
{
    protected XattrFileTests() => Ok("touch f");

    protected abstract int MissingErrno { get; }

    protected abstract XattrNamespace RootsNamespace { get; }

    protected XattrFile Subject => Through(XattrFile.At($"{Work}/f"));

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(511)]
    [InlineData(512)]
    [InlineData(513)]
    [InlineData(3000)]
    public void A_value_of_any_size_comes_back_whole(int size)
    {
        byte[] value = new byte[size];
        new Random(size).NextBytes(value);
        Subject.Set("user.a", value);
        Assert.Equal(value, Subject.Get("user.a"));
        Assert.Equal(size, Subject.ListSizes()["user.a"]);
        Assert.Contains($"user.a=0x{Convert.ToHexStringLower(value)}\n", Ok("getfattr -d -e hex f"));
    }

    [Fact]
    public void An_empty_value_differs_from_an_absent_attribute()
    {
        Subject.Set("user.empty", []);
        Assert.Equal(
            (true, true, ""),
            (Subject.Contains("user.empty"), Subject.TryGetText("user.empty", out string? text), text)
        );
        Assert.Equal(
            (false, false, null),
            (Subject.Contains("user.absent"), Subject.TryGet("user.absent", out byte[]? value), value)
        );
    }

    [Fact]
    public void Every_kind_of_target_reaches_the_same_file()
    {
        Ok(@"ln f $'caf\xe9'; ln -s f link");
        using FileStream stream = File.OpenRead($"{Work}/f");
        XattrFile[] targets =
        [
            XattrFile.At([.. System.Text.Encoding.UTF8.GetBytes($"{Work}/caf"), 0xE9]),
            XattrFile.At($"{Work}/caf\udce9"),
            XattrFile.At($"{Work}/link"),
            XattrFile.At($"{Work}/f", followSymlinks: false),
            XattrFile.Of(stream),
            XattrFile.Of(stream.SafeFileHandle),
        ];
        foreach (XattrFile target in targets.Select(Through))
        {
            target.SetText("user.a", "é");
            Assert.Equal(
                ("é", "é", "user.a"),
                (Subject.GetText("user.a"), target.GetText("user.a"), target.List().Single().ToString())
            );
            target.Remove("user.a");
            Assert.Empty(Subject.List());
        }
    }

    [Fact]
    public void A_symlink_that_is_not_followed_leaves_its_target_alone()
    {
        Ok("ln -s f link; setfattr -n user.a -v 1 f");
        XattrFile link = Through(XattrFile.At($"{Work}/link", followSymlinks: false));
        Assert.Empty(link.List());
        Assert.False(link.Contains("user.a"));
        Assert.Equal(XattrError.Denied, ErrorOf(() => link.SetText("user.a", "2")));
        Assert.Equal(XattrError.Denied, ErrorOf(() => link.Remove("user.a")));
    }

    [Fact]
    public void Create_only_and_replace_only_are_kept()
    {
        Assert.Equal(XattrError.Missing, ErrorOf(() => Subject.SetText("user.a", "0", XattrSetMode.ReplaceOnly)));
        Subject.SetText("user.a", "1", XattrSetMode.CreateOnly);
        Assert.Equal(XattrError.Exists, ErrorOf(() => Subject.SetText("user.a", "2", XattrSetMode.CreateOnly)));
        Assert.Equal("1", Subject.GetText("user.a"));
        Subject.SetText("user.a", "3", XattrSetMode.ReplaceOnly);
        Assert.Equal("3", Subject.GetText("user.a"));
    }

    [Fact]
    public void An_error_carries_errno_path_and_name()
    {
        XattrException error = Assert.Throws<XattrException>(() => Subject.Get("user.a"));
        Assert.Equal(
            (XattrError.Missing, MissingErrno, $"{Work}/f", "user.a"),
            (error.Error, error.Errno, error.Path, error.Name?.ToString())
        );
        Assert.Equal($"{Work}/f: user.a: No such attribute", error.Message);
    }

    [Fact]
    public void Each_cause_of_a_failure_has_its_own_error()
    {
        Assert.Equal(XattrError.TooLarge, ErrorOf(() => Subject.Set("user.a", new byte[70_000])));
        Assert.Equal(XattrError.Unsupported, ErrorOf(() => Subject.SetText("bare", "")));
        Assert.Equal(
            XattrError.FileNotFound,
            ErrorOf(() => Through(XattrFile.At($"{Work}/gone")).TryGet("user.a", out _))
        );
        Assert.Equal(XattrError.FileNotFound, ErrorOf(() => Through(XattrFile.At($"{Work}/gone")).List()));
        Mount("ramfs", "ram");
        Assert.Equal(XattrError.Unsupported, ErrorOf(() => Through(XattrFile.At($"{Work}/ram")).SetText("user.a", "")));
    }

    [Fact]
    public void A_NUL_cannot_cut_a_name_or_path_short()
    {
        Assert.Throws<ArgumentException>(() => Subject.Get("user.a\0b"));
        Assert.Throws<ArgumentException>(() => XattrFile.At("f\0g"));
    }

    [Fact]
    public void A_long_list_with_odd_names_is_whole()
    {
        string[] names = [.. Enumerable.Range(0, 40).Select(i => $"user.{i}-a-long-name-\udcff=\n")];
        Array.ForEach(names, name => Subject.SetText(name, ""));
        Assert.Equal(names.Order(), Subject.GetAll().Keys.Order());
    }

    [Fact]
    public void A_namespace_adds_and_strips_its_prefix()
    {
        Shell.Require(Environment.IsPrivilegedProcess, "root, for a second namespace");
        Subject.SetText(new XattrName(RootsNamespace, "a.b"), "root");
        Subject.AsDictionary(XattrNamespace.User)["mine"] = [1];
        Assert.Equal(["a.b"], Subject.List(RootsNamespace));
        Assert.Equal(["mine"], Subject.GetAll(XattrNamespace.User).Keys);
        Subject.AsDictionary(XattrNamespace.User).Clear();
        Assert.Equal((RootsNamespace, "a.b"), (Subject.List().Single().Namespace, Subject.List().Single().LocalName));
    }

    [Fact]
    public void A_batch_has_a_result_for_each_operation()
    {
        IReadOnlyList<XattrResult> results = Subject.ApplyAll(
            XattrOperation.Set("user.a", "1"u8.ToArray()),
            XattrOperation.Remove("user.b"),
            XattrOperation.Get("user.a"),
            XattrOperation.Remove("user.a")
        );
        Assert.Equal(
            [XattrError.None, XattrError.Missing, XattrError.None, XattrError.None],
            results.Select(result => result.Error)
        );
        Assert.Equal([null, null, "1"u8.ToArray(), null], results.Select(result => result.Value));
        Assert.False(Subject.TryRemove("user.a"));
    }

    [Fact]
    public void The_dictionary_is_a_live_view()
    {
        XattrDictionary view = Subject.AsDictionary();
        view.Update(new Dictionary<string, byte[]> { ["user.a"] = [1], ["user.b"] = [2] });
        Dictionary<string, byte[]> copy = view.Copy();
        Assert.Equal([1], view.GetOrAdd("user.a", [9]));
        Assert.Equal([3], view.GetOrAdd("user.c", [3]));
        Assert.Equal(["user.a", "user.b", "user.c"], view.Keys.Order());
        Assert.Equal(view.Keys.Select(key => view[key]), view.Values);
        Assert.Throws<ArgumentException>(() => view.Add("user.a", []));
        Assert.Throws<KeyNotFoundException>(() => view["user.z"]);

        ICollection<KeyValuePair<string, byte[]>> pairs = view;
        Assert.Equal(
            (false, true, false),
            (pairs.Remove(new("user.a", [2])), pairs.Remove(new("user.a", [1])), view.ContainsKey("user.a"))
        );
        Assert.Equal(2, pairs.ToArray().Length);
        view.Clear();
        Assert.Equal((0, 2), (view.Count, copy.Count));
    }

    [Fact]
    public async Task A_reader_sees_whole_values_while_they_grow_shrink_and_vanish()
    {
        XattrFile file = Subject;
        file.Set("user.a", new byte[10]);
        Task writer = Task.Run(() =>
        {
            for (int i = 0; i < 3000; i++)
            {
                file.Set("user.a", new byte[i % 2 == 0 ? 2000 : 10]);
                file.Apply(i % 2 == 0 ? XattrOperation.Set("user.b", new byte[1]) : XattrOperation.Remove("user.b"));
            }
        });
        do
        {
            Assert.Contains(file.GetAll()["user.a"].Length, new[] { 10, 2000 });
        } while (!writer.IsCompleted);
        await writer;
    }

    protected static XattrError ErrorOf(Action action) => Assert.Throws<XattrException>(action).Error;

    protected abstract XattrFile Through(XattrFile file);
}
