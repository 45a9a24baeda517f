namespace Rulebell.Tests;

/// <summary>Finds files of the checkout, and the public market data that is kept outside it.</summary>
internal static class Repository
{
    private static readonly string Root = FindRoot();

    public static string PathOf(string relative) => Path.GetFullPath(Path.Combine(Root, relative));

    /// <summary>A file or folder of the outside data; the test is skipped when that data is absent.</summary>
    public static string OutsideData(string relative)
    {
        string folder = Environment.GetEnvironmentVariable("RULEBELL_DATA") ?? PathOf("../shared/data");
        Assert.SkipUnless(Directory.Exists(folder), "Needs public market data: set RULEBELL_DATA to its folder.");
        return Path.Combine(folder, relative);
    }

    private static string FindRoot()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Rulebell.slnx")))
            folder = folder.Parent;
        return folder.FullName;
    }
}
