using Dirnotes.Browsing;

namespace Dirnotes.Tests.Commands;

public sealed class XmpTests : EndToEnd
{
    /// <summary>A PNG of one pixel.</summary>
    private const string Picture = """
        /usr/bin/python3 -c '
        import struct, sys, zlib
        def chunk(data): return struct.pack(">I", len(data) - 4) + data + struct.pack(">I", zlib.crc32(data))
        sys.stdout.buffer.write(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR" + struct.pack(">IIBBBBB", 1, 1, 8, 0, 0, 0, 0))
            + chunk(b"IDAT" + zlib.compress(b"\0\0")) + chunk(b"IEND"))'
        """;

    private const string Edit = "exiftool -q -overwrite_original";

    public XmpTests() => Ok($"{Picture} > a.png; cp a.png b.png");

    [Fact]
    public void Pictures_and_sidecars_give_captions_keywords_and_ratings()
    {
        Ok(
            $"""
            {Edit} -XMP:Description='Old oak' -Subject=oak -Subject=2025 '-HierarchicalSubject=tree|oak' -XMP:Rating=4 a.png
            {Edit} -XMP:Description=inside b.png; {Edit} -Description=beside -Subject=one b.xmp
            """
        );
        Assert.Contains("--format xmp", Sh("dirnotes import .").Err);
        Ok("dirnotes import --format xmp .");
        Assert.Equal("a.png\tOld oak\t2025,rating=4,tree/oak\nb.png\tbeside\tone\n", Ok("dirnotes ls --noted --tags"));
    }

    [Fact]
    public void An_export_keeps_the_picture_and_the_sidecars_other_fields()
    {
        Ok(
            $"""
            {Edit} -Creator=studio -Subject=theirs a.png.xmp; dirnotes set one a.png; dirnotes tag old,rating=2 a.png
            dirnotes export --format xmp; dirnotes set two a.png; dirnotes untag old a.png; dirnotes tag --set rating=5 a.png
            dirnotes tag tree/oak a.png; dirnotes export --format xmp; cmp a.png b.png
            """
        );
        Assert.Equal(
            "studio\ntwo\ntheirs, oak\ntree|oak\n5\n",
            Ok("exiftool -s3 -Creator -Description -Subject -HierarchicalSubject -Rating a.png.xmp")
        );
        Assert.False(File.Exists($"{Work}/b.png.xmp"));
    }

    [Fact]
    public void Another_programs_rating_stays_unless_it_is_to_be_overwritten()
    {
        Ok($"{Edit} -Rating=3 a.png.xmp; {Edit} -Rating=0 b.png.xmp; dirnotes tag rating=-1 a.png b.png");
        Sh("dirnotes export --format xmp").Warned("a.png.xmp: keeping its rating, which only --overwrite replaces: 3");
        Assert.Equal("3\n-1\n", Ok("exiftool -q -s3 -Rating *.xmp"));
        Ok("dirnotes untag rating=-1 b.png; dirnotes export --format xmp --overwrite");
        Assert.Equal("-1\n", Ok("exiftool -q -s3 -Rating *.xmp"));
    }

    [Fact]
    public void A_sidecar_that_changes_while_exiftool_runs_is_left_alone()
    {
        Ok(
            $"""dirnotes set mine a.png; mkdir ~/bin; printf '#!/bin/sh\necho theirs > {Work}/a.png.xmp; exec /usr/bin/exiftool "$@"\n' > ~/bin/exiftool; chmod +x ~/bin/*"""
        );
        Sh("PATH=~/bin:$PATH dirnotes export --format xmp").Failed(1, "another program has just changed it");
        Assert.Equal("theirs\n", Ok("cat a.png.xmp"));
    }

    [Fact]
    public void A_raw_files_sidecar_gets_nothing_of_the_picture_beside_it()
    {
        Ok($"touch a.CR2; {Edit} -Description=raw a.xmp; {Edit} -Creator=studio b.xmp; dirnotes set small a.png b.png");
        Ok("dirnotes export --format xmp --overwrite; dirnotes export --format xmp");
        Assert.Equal("small\nraw\nsmall\n", Ok("exiftool -q -s3 -Description a.png.xmp a.xmp b.xmp"));
    }

    [Fact]
    public void No_name_and_no_note_becomes_an_option()
    {
        const string Note = "line <b> & $x\n-Creator=wrong\n-execute";
        Ok(
            $"mv a.png $'./-ver\\n-o.png'; dirnotes set -- {Q(Note)} ./-ver*; dirnotes tag -- -k ./-ver*; dirnotes export --format xmp"
        );
        Assert.Equal("", Ok("exiftool -s3 -Creator ./*.xmp"));
        Ok("mkdir copy; cp ./-ver* copy; dirnotes import --format xmp copy");
        Assert.Equal($"{Note}\n-k\n", Ok("dirnotes get copy/*.png; dirnotes tags copy/*.png"));
    }

    [Fact]
    public void Without_exiftool_the_message_names_its_package() =>
        Assert.Contains("libimage-exiftool-perl", Sh($"PATH={Bin} dirnotes import --format xmp .").Err);
}
