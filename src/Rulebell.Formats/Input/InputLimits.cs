namespace Rulebell.Formats.Input;

/// <summary>The bounds past which a file is refused, so that none can exhaust memory or run for hours.</summary>
internal static class InputLimits
{
    public const int LineLength = 1_000_000;

    public const int Fields = 16_384;

    /// <summary>How far down the header of a table may be.</summary>
    public const int TitleRows = 100;

    /// <summary>The characters of a file that is read whole, such as a rulebook.</summary>
    public const int WholeFile = 1_000_000;

    /// <summary>A gzip file may always unpack to this many bytes; beyond it, to <see cref="GzipRatio"/> times its own size.</summary>
    public const long GzipAllowance = 64 * Megabyte;

    public const int GzipRatio = 200;

    /// <summary>As many as Excel has.</summary>
    public const int SheetRows = 1 << 20;

    public const long WorkbookPacked = 64 * Megabyte;

    public const long WorkbookUnpacked = 512 * Megabyte;

    /// <summary>All of a workbook but its sheets, which is the part that is held in memory.</summary>
    public const long WorkbookStrings = 48 * Megabyte;

    public const long Megabyte = 1 << 20;
}
