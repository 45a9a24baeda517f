using System.Globalization;
using QuickFix;
using QuickFix.Fields.Converters;
using Rulebell.Engine.Values;
using Rulebell.Formats.Input;
using Rulebell.Server.Access;

namespace Rulebell.Server.Fix;

/// <summary>
/// Reads a client's fields. One that is not of its type throws a <see cref="TagException"/>, which the session answers with a Reject;
/// one that is well formed but of no use here throws a <see cref="NotSupportedException"/>, which rejects the order with its sentence.
/// </summary>
internal static class FixFields
{
    public static string? Text(this FieldMap fields, int tag) => fields.IsSetField(tag) ? fields.GetString(tag) : null;

    /// <summary>An id or a symbol, which is stored and sent back as it came.</summary>
    public static string? Name(this FieldMap fields, int tag) =>
        fields.Text(tag) is not { } text ? null
        : text.Length <= Limits.NameLength && !text.AsSpan().ContainsAnyInRange('\0', '\u001F') ? text
        : throw new IncorrectTagValue(tag);

    public static string RequiredName(this FieldMap fields, int tag) => fields.Name(tag) ?? throw new RequiredTagMissing(tag);

    public static long? Whole(this FieldMap fields, int tag) =>
        fields.Number(tag) is { } number ? NumberText.ToWhole(number) ?? throw fields.Unsupported(tag, "it must be a whole number") : null;

    public static Price? Dollars(this FieldMap fields, int tag) => fields.Number(tag) is { } number
        ? NumberText.ToPrice(number) ?? throw fields.Unsupported(tag, "a price has at most six decimals")
        : (Price?)null;

    public static DateTimeOffset? Instant(this FieldMap fields, int tag)
    {
        try
        {
            return fields.Text(tag) is { } text ? new DateTimeOffset(DateTimeConverter.ParseToDateTime(text).Ticks, TimeSpan.Zero) : null;
        }
        catch (FieldConvertError fault)
        {
            throw new IncorrectDataFormat(tag, fault);
        }
    }

    public static NotSupportedException Unsupported(this FieldMap fields, int tag, string why = "this value is not supported") =>
        new(FormattableString.Invariant($"Tag {tag} is {Wording.Quote(fields.Text(tag))}: {why}."));

    private static decimal? Number(this FieldMap fields, int tag) =>
        fields.Text(tag) is not { } text ? null
        : decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal number) ? number
        : throw new IncorrectDataFormat(tag, new FormatException());
}
