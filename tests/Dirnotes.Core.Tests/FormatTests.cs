using System.Text;
using System.Text.Json;
using CsCheck;
using Dirnotes.Browsing;
using Dirnotes.Core.Config;
using Dirnotes.Core.Logs;
using Dirnotes.Core.Notes;
using Dirnotes.Core.Values;
using Dirnotes.Exchange.Formats;
using Dirnotes.Platform;
using Dirnotes.Platform.Values;

namespace Dirnotes.Core.Tests;

public sealed class FormatTests : Scratch
{
    private static readonly Gen<string> Awkward = Seeded
        .Pick(
            "a",
            "B",
            "5",
            " ",
            "~",
            "\"",
            "'",
            "=",
            ",",
            ";",
            "\\",
            "n",
            "\n",
            "\r",
            "\t",
            "\x04",
            "\u00a0",
            "é",
            "😀",
            "-"
        )
        .Array[1, 6]
        .Select(string.Concat);

    public static TheoryData<string> Formats =>
        ["descriptions", "descript.ion", "ds-store", "appledouble", "plist", "jsonl", "csv"];

    [Theory]
    [InlineData("a one\r\"b c\"\ttwo\x1a", "a=one|b c=two")]
    [InlineData("a one\r\nA two\r\na three", "a=one|A=two|a=three")]
    [InlineData("a text\x04\x01Zdata\u00ff", "a=text")]
    [InlineData(@"a one\ntwo\\n" + "\x04\u00c2", "a=one\ntwo\\n")]
    [InlineData(@"a one\ntwo" + "\x04\u00c3\u0082", "a=one\ntwo")]
    [InlineData(@"a C:\new", @"a=C:\new")]
    [InlineData("a one\u00c2\u00a0two", "a=one\ntwo")]
    [InlineData("a 5 one\n   two\n\nz 5 apples", "a=5 one\ntwo|z=5 apples")]
    public void Each_writers_descript_ion_is_read(string latin1Bytes, string notes)
    {
        Ok("echo 1234 > a");
        Assert.Equal(notes, Read("descript.ion", Encoding.Latin1.GetBytes(latin1Bytes)));
    }

    [Fact]
    public void A_rewrite_keeps_other_entries_trailers_and_the_encoding()
    {
        Ok("touch a");
        byte[] before = Encoding.Latin1.GetBytes("gone  \u00ab\u00a0\x04\x05x\nA old\x04Zkeep\u00ff\n");
        ISidecar sidecar = new DescriptIon().Open(Source(before, "cp866"));
        Assert.Null(sidecar.Set("a", "да"));
        Assert.NotNull(sidecar.Set("a", "語"));
        Assert.Equal(
            Encoding.Latin1.GetBytes("gone  \u00ab\u00a0\x04\x05x\na \u00a4\u00a0\x04Zkeep\u00ff\n"),
            sidecar.ToBytes()
        );
    }

    [Fact]
    public void A_separator_in_a_name_or_a_text_is_told_apart_by_the_files_that_exist()
    {
        Ok("touch notes.txt notes.txt~ a~b");
        Assert.Equal(
            "notes.txt~=backup|notes.txt=see ~/x|a~b=c~d|gone=x~y",
            Read("descriptions", "notes.txt~~backup\nnotes.txt~see ~/x\na~b~c~d\ngone~x~y\nno entry\n"u8.ToArray())
        );
    }

    [Theory]
    [InlineData("Notes of 2024, all\n\n Name ; COMMENT\r\n a ; \"x; \"\"y\"\"\" \n;\n", "a=x; \"y\"")]
    [InlineData("sep=;\r\nid\tDescription\tFile\r\n1\t\"one\r\ntwo\"\ta\r\n", "a=one\ntwo")]
    [InlineData("path,note\na,'=1\nb,'tis\nc,", "a==1|b='tis")]
    [InlineData("name\tnote\na\t5\" disk\nb\t3\" disk\n", "a=5\" disk|b=3\" disk")]
    public void CSV_is_read_as_spreadsheets_save_it(string csv, string notes) =>
        Assert.Equal(notes, Read("csv", Encoding.UTF8.GetBytes(csv)));

    [Theory]
    [InlineData("csv", "path,note\na,one, two\n", ":2: this row has more cells")]
    [InlineData("csv", "path,note\n\na,\"one\n", ":3: a quote is never closed")]
    [InlineData("csv", "path,note\na,5\" disk\nb,3\" disk\nc,\"x\"\n", ":2: a quote is never closed")]
    [InlineData("csv", "a,b\n", "no header row")]
    [InlineData("jsonl", "\n{\"path\": \"a\", \"note\": []}", ":2: note has the wrong type")]
    public void A_malformed_table_names_its_line(string format, string text, string complaint) =>
        Assert.Contains(complaint, Assert.Throws<Failure>(() => Read(format, Encoding.UTF8.GetBytes(text))).Message);

    [Fact]
    public void Comments_are_read_from_Apples_sidecar_files()
    {
        Assert.Equal("b=in the root|cafe\u0301=right|a=left 😀", Read("ds-store", AppleFixtures.DsStore()));
        Assert.Equal("f=modern", Read("appledouble", AppleFixtures.AppleDouble("modern", [.. "old"u8])));
        Assert.Equal("f=café", Read("appledouble", AppleFixtures.AppleDouble(null, [.. "caf"u8, 0x8E])));
        Assert.Contains(
            "circle",
            Assert.Throws<Failure>(() => Read("ds-store", AppleFixtures.DsStore(lastChild: 2))).Message
        );
    }

    [Theory]
    [InlineData("short")]
    [InlineData("a longer text, with é and 😀")]
    public void Property_lists_are_those_of_Pythons_plistlib(string text)
    {
        File.WriteAllBytes($"{Work}/ours", BinaryPlist.Write(text));
        Assert.Equal(
            $"{text}\n",
            Ok(
                """
                /usr/bin/python3 -c 'import plistlib as p; t = p.load(open("ours", "rb")); print(t)
                p.dump(t, open("theirs", "wb"), fmt=p.FMT_BINARY)'
                """
            )
        );
        Assert.Equal(text, BinaryPlist.Read(Source([]), [.. File.ReadAllBytes($"{Work}/theirs"), 0]));
    }

    [Fact]
    public void Tables_and_property_lists_give_back_exactly_what_was_written() =>
        Seeded.Check(Gen.Select(Awkward, Awkward, Gen.Int[0, 300]), 1500, sample =>
        {
            (string name, Note note) = (
                sample.Item1,
                new Note(sample.Item2 + new string('x', sample.Item3), sample.Item1, "2020-01-01 00:00:00")
            );
            string row = Csv.Row(
                $"a{name}",
                new ListedFile(BytePath.Root, BytePath.Root, FileKind.Regular) { State = new NoteState(note, note) },
                []
            );
            Assert.Equal(
                new ForeignNote($"a{name}", note) { Line = 2, Exported = Fingerprint.Of(note.Text) },
                new Csv()
                    .Read(Source(Encoding.UTF8.GetBytes($"{Csv.Header([])}\n{row}\n")))
                    .Single(read => read.Field == Field.Note)
            );
            Assert.Equal(
                [new ForeignNote($"{name}\udcff", note) { Line = 1 }],
                new JsonLines().Read(
                    Source(
                        JsonSerializer.SerializeToUtf8Bytes(
                            new LogJson(JsonLine.Of(new BytePath($"{name}\udcff"), note)),
                            LogJsonContext.Default.LogJson
                        )
                    )
                )
            );
            Assert.Equal(
                note.Text,
                BinaryPlist.Read(Source([]), [.. BinaryPlist.Write(note.Text), .. new byte[sample.Item3 % 2]])
            );
        });

    [Theory]
    [InlineData("descriptions")]
    [InlineData("descript.ion")]
    public void A_sidecar_gives_each_file_its_own_text_back_or_refuses_the_name(string name)
    {
        ISidecarFormat format = (ISidecarFormat)Format(name);
        (int run, int held) = (0, 0);
        Seeded.Check(
            Gen.Select(Gen.OneOf(Awkward, Seeded.Pick("a", "A", "a~", "a~a", "a 5")), Awkward).Array[1, 5],
            300,
            files =>
            {
                BytePath directory = new(Directory.CreateDirectory($"{Work}/{run++}").FullName);
                Array.ForEach(files, file => File.WriteAllText($"{directory}/{file.Item1}", "five!"));
                ISidecar sidecar = format.Open(Source([]) with { Directory = directory });
                Dictionary<string, string> expected = files
                    .DistinctBy(file => file.Item1)
                    .Where(file =>
                        sidecar.Set(file.Item1, format.AsStored(file.Item2)) is null
                        && format.AsStored(file.Item2) != ""
                    )
                    .ToDictionary(file => file.Item1, file => format.AsStored(file.Item2));
                Assert.Equal(
                    expected,
                    format
                        .Read(Source(sidecar.ToBytes()) with { Directory = directory })
                        .ToDictionary(entry => entry.Name, entry => entry.Note.Text)
                );
                held += expected.Count;
            }
        );
        Assert.InRange(held, 400, 1500);
    }

    [Theory]
    [MemberData(nameof(Formats))]
    public void A_damaged_file_gives_notes_or_a_clean_error_in_bounded_memory(string format)
    {
        byte[] sound = format switch
        {
            "ds-store" => AppleFixtures.DsStore(),
            "appledouble" => AppleFixtures.AppleDouble("comment", [.. "classic"u8]),
            "plist" => BinaryPlist.Write("a comment of some length é"),
            "jsonl" => [.. """{"path":"a","path_base64":"YQ==","note":"\u00e9","number":1,"x":[{}]}"""u8],
            "csv" => [.. "path,note\r\na,\"b\"\"\nc\"\n"u8],
            _ => [.. "\"a b\" c~d\x04Â\r\n e\n::bdes::x::edes::~~"u8],
        };
        int[] telling =
        [
            .. Enumerable.Range(0, sound.Length).Where(i => sound.Skip(Math.Max(0, i - 3)).Take(7).Any(b => b != 0)),
        ];
        int failures = 0;
        Seeded.Check(
            Gen.Select(
                Gen.Select(Seeded.Pick(telling), Gen.OneOf(Gen.Byte, Seeded.Pick<byte>(0, 1, 2, 0x7F, 0xFF))).Array[
                    1,
                    4
                ],
                Gen.Int[0, 4 * sound.Length]
            ),
            2000,
            damage =>
            {
                byte[] bytes = [.. sound];
                Array.ForEach(damage.Item1, change => bytes[change.Item1] = change.Item2);
                bytes = bytes[..Math.Min(bytes.Length, damage.Item2)];
                long before = GC.GetAllocatedBytesForCurrentThread();
                Exception? thrown = Record.Exception(() =>
                    format == "plist" ? BinaryPlist.Read(Source(bytes), bytes) : Read(format, bytes)
                );
                Assert.True(thrown is null || (thrown is Failure && thrown.Message.Contains("._f")), $"{thrown}");
                Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 4 << 20);
                failures += thrown is null ? 0 : 1;
            }
        );
        Assert.InRange(failures, 1, 1999);
    }

    private static IFormat Format(string name) => IFormat.All(new ListSettings()).Single(format => format.Name == name);

    private Source Source(byte[] bytes, string? encoding = null) =>
        new(
            new BytePath($"{Work}/._f"),
            new BytePath(Work),
            new NameMatcher(),
            encoding is null ? null : CodePages.Named(encoding)
        )
        {
            Bytes = bytes,
        };

    private string Read(string format, byte[] bytes) =>
        string.Join('|', Format(format).Read(Source(bytes)).Select(entry => $"{entry.Name}={entry.Note.Text}"));
}
