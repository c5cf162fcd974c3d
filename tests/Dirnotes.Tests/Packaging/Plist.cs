namespace Dirnotes.Tests.Packaging;

internal static class Plist
{
    /// <summary>
    /// Lists the current directory as a port does, whose framework compresses the pages in share/man.
    /// </summary>
    public const string OfTree =
        @"find . ! -type d | cut -c3- | sed -E 's/\.gz$//; s|^share/man/.*|&.gz|' | LC_ALL=C sort";

    public static string Read() => File.ReadAllText($"{Shell.Checkout}/packaging/freebsd/pkg-plist");
}
