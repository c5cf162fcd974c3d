using Dirnotes.Core.Storage;
using Dirnotes.Core.Values;

namespace Dirnotes.Core.Tests;

public sealed class OldInodesTests : Scratch
{
    public OldInodesTests() =>
        Ok(
            """
            sqlite3 db 'CREATE TABLE dirnotes_files (name TEXT PRIMARY KEY, inode INTEGER) WITHOUT ROWID' \
                "INSERT INTO dirnotes_files VALUES ('/c', 7), ('/a', 7), ('/b', -3), ('/d', 9)"
            """
        );

    [Theory]
    [InlineData(7, "/a /c")]
    [InlineData(-3, "/b")]
    [InlineData(9, "/d")]
    [InlineData(8, "")]
    public void The_first_question_and_a_later_one_get_the_same_answer(long inode, string names)
    {
        using Connection connection = new(new BytePath($"{Work}/db"));

        Assert.Equal(names, string.Join(' ', connection.OldInodes.NamesOf(inode)));
        Assert.Equal(names, string.Join(' ', connection.OldInodes.NamesOf(inode)));
    }

    [Fact]
    public void The_table_is_read_again_only_after_another_program_has_written()
    {
        using Connection connection = new(new BytePath($"{Work}/db"));
        Assert.Same(connection.OldInodes.All(), connection.OldInodes.All());

        Ok("sqlite3 db \"UPDATE dirnotes_files SET inode = 8 WHERE name = '/a'\"");

        Assert.Equal([-3, 7, 8, 9], connection.OldInodes.All());
    }
}
