namespace Rulebell.Formats.Input;

/// <summary>What the user has said about how files spell numbers and dates. What is left unsaid is worked out, or asked for.</summary>
internal readonly record struct Spelling(DecimalMark? Decimal = null, DateOrder? DateOrder = null);

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum DateOrder
{
    Mdy,
    Dmy,
    Ymd,
}
