using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Text.RegularExpressions;
using Dirnotes.Core.Storage;

namespace Dirnotes.Core.Tests;

public sealed class QueryPlanTests
{
    /// <summary>
    /// A statement with parameters is run for each file or directory, so a scan in it makes a job quadratic.
    /// </summary>
    [Fact]
    public void No_statement_with_parameters_scans_a_large_table()
    {
        using Connection connection = Migration.Blank();
        List<string> statements =
        [
            .. StringsInCore()
                .Where(text =>
                    Regex.IsMatch(text, @"^(SELECT|INSERT|UPDATE|DELETE) [^\0]*\?") && !text.Contains("old_")
                ),
        ];
        Assert.True(statements.Count > 40);
#pragma warning disable CA1857 // Each statement is prepared once, so it need not be a constant.
        IEnumerable<string> scans =
            from sql in statements
            from step in connection.Query($"EXPLAIN QUERY PLAN {sql}").All(row => row.Text(3)!)
            where
                Regex.IsMatch(
                    step,
                    @"^SCAN dirnotes(_files|_entries|_dirs|_former)?\b(?!.*(_pending|_unindexed))|AUTOMATIC"
                )
            select $"{step}: {sql}";
#pragma warning restore CA1857
        Assert.True(!scans.Any(), string.Join('\n', scans));
    }

    private static IEnumerable<string> StringsInCore()
    {
        using PEReader assembly = new(File.OpenRead(typeof(Schema).Assembly.Location));
        MetadataReader metadata = assembly.GetMetadataReader();
        for (var at = MetadataTokens.UserStringHandle(1); !at.IsNil; at = metadata.GetNextHandle(at))
        {
            yield return metadata.GetUserString(at);
        }
    }
}
