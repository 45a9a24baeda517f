using System.Text;
using Rulebell.Formats.Input;
using Rulebell.Formats.Scenarios;
using Rulebell.Formats.Tapes;

namespace Rulebell.Research.Flows;

/// <summary>Tells a scenario or an order table from recorded market data.</summary>
internal static class FlowFile
{
    public static FlowKind KindOf(string path)
    {
        using InputFile file = OpenStored(path);

        // Without its zero bytes, UTF-16 reads well enough to find a header or a keyword.
        string[] lines = [.. Encoding.Latin1.GetString(file.Head).Replace("\0", "", StringComparison.Ordinal).Split('\n', '\r')
            .Where(line => !string.IsNullOrWhiteSpace(line)).Take(InputLimits.TitleRows)];
        bool isScript = path.Contains(".bell", StringComparison.OrdinalIgnoreCase) || SheetRows.IsWorkbook(file)
            || (!lines.Any(MboTape.IsHeader) && lines.Any(line => IsOrderHeader(line) || IsSetup(line)));
        return isScript ? FlowKind.Scripted : FlowKind.Recorded;
    }

    /// <summary>Opens a file that can be read again.</summary>
    public static InputFile OpenStored(string path)
    {
        InputFile? file = path == "-" ? null : InputFile.Open(path);
        if (file?.Progress is not null)
            return file;
        file?.Dispose();
        throw InputException.In(path == "-" ? "standard input" : path, "this is read more than once, so it must be a file and not a pipe");
    }

    private static bool IsOrderHeader(string line) => line.Split(',', ';', '\t', '|').Select(Header.Key).Contains("action");

    private static bool IsSetup(string line) => Keywords.IndexOf(line.TrimStart().Split(' ', '\t')[0], SetupParser.Verbs) >= 0;
}
