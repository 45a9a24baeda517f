using System.IO.Compression;
using System.Text;

namespace Rulebell.Formats.Input;

/// <summary>The zip archive of an xlsx file, checked against the limits before the workbook reader sees it.</summary>
internal static class WorkbookPackage
{
    private const string ErrorCell = " t=\"e\"";

    public static MemoryStream Load(InputFile file)
    {
        var packed = new MemoryStream();
        byte[] chunk = new byte[64 * 1024];
        for (int count; (count = file.Read(chunk)) > 0;)
        {
            Limit(file, file.Position, InputLimits.WorkbookPacked, "the workbook is larger");
            packed.Write(chunk, 0, count);
        }

        string[] withErrors;
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Read, leaveOpen: true))
        {
            long strings = zip.Entries.Where(part => !part.FullName.Contains("worksheets/", StringComparison.Ordinal))
                .Sum(part => part.Length);
            Limit(file, zip.Entries.Sum(part => part.Length), InputLimits.WorkbookUnpacked, "the workbook unpacks to more");
            Limit(file, strings, InputLimits.WorkbookStrings, "the workbook's text unpacks to more");
            withErrors = [.. zip.Entries.Where(part => Scan(file, part, chunk)).Select(part => part.FullName)];
        }

        foreach (string part in withErrors)
            ShowErrorsAsText(packed, part);
        packed.Position = 0;
        return packed;
    }

    /// <summary>Refuses an overlong cell, and says whether any cell holds an error such as #REF!.</summary>
    private static bool Scan(InputFile file, ZipArchiveEntry part, byte[] chunk)
    {
        byte[] errorCell = Encoding.UTF8.GetBytes(ErrorCell);
        bool hasErrors = false;
        using Stream xml = part.Open();
        Array.Clear(chunk);
        for (int count, untagged = 0; (count = xml.Read(chunk.AsSpan(errorCell.Length))) > 0;)
        {
            untagged = chunk.AsSpan(errorCell.Length, count).Contains((byte)'<') ? 0 : untagged + count;
            Limit(file, untagged, InputLimits.Megabyte, "a cell is longer");
            hasErrors |= chunk.AsSpan(0, errorCell.Length + count).IndexOf(errorCell) >= 0;

            // The end of each chunk is searched again with the next.
            Array.Copy(chunk, count, chunk, 0, errorCell.Length);
        }

        Limit(file, hasErrors ? part.Length : 0, InputLimits.WorkbookStrings / 2, "a sheet with cells such as #REF! is larger");
        return hasErrors;
    }

    /// <summary>The workbook reader gives an error cell as a blank, and a blank price would make a market order.</summary>
    private static void ShowErrorsAsText(MemoryStream packed, string part)
    {
        using var zip = new ZipArchive(packed, ZipArchiveMode.Update, leaveOpen: true);
        using Stream sheet = zip.GetEntry(part)!.Open();
        using var reader = new StreamReader(sheet);
        string xml = reader.ReadToEnd().Replace(ErrorCell, " t=\"str\"", StringComparison.Ordinal);
        sheet.SetLength(0);
        sheet.Write(Encoding.UTF8.GetBytes(xml));
    }

    private static void Limit(InputFile file, long bytes, long limit, string what)
    {
        if (bytes > limit)
            throw InputException.In(file.Name, $"{what} than the limit of {limit / InputLimits.Megabyte} MB; save it as CSV");
    }
}
