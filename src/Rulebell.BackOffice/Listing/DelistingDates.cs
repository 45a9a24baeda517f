using Rulebell.BackOffice.Working;
using Rulebell.Engine.Rules;

namespace Rulebell.BackOffice.Listing;

/// <summary>The letters and decisions that start the clocks of BZX Rule 14.12, as far as they are known.</summary>
internal sealed record DelistingDates(DateOnly? Notice = null, DateOnly? Letter = null, DateOnly? Decision = null)
{
    private static readonly Basis Analogue = new("BZX Rule 14.12, with the periods of Nasdaq's like rule", Sourcing.Secondary);
    private static readonly Basis Believed = new("BZX Rule 14.12", Sourcing.Unconfirmed);

    public IReadOnlyList<Deadline> Deadlines() =>
    [
        InBusinessDays("Issuer discloses the notice", Notice, "the notice", 4, Believed),
        Deadline.After("Compliance plan", Notice, "the notice", 45, Analogue),
        Deadline.After("Longest staff extension ends", Notice, "the notice", 180, Analogue),
        Deadline.After("Hearing request", Letter, "the delisting letter", 7, Analogue),
        Deadline.After("Longest panel exception ends", Letter, "the delisting letter", 180, Analogue),
        InBusinessDays("Trading is suspended", Decision, "an adverse decision", 2, Analogue),
        Deadline.After("Appeal", Decision, "an adverse decision", 15, Analogue),
    ];

    private static Deadline InBusinessDays(string step, DateOnly? start, string occasion, int days, Basis basis) =>
        start is { } day
            ? new(step, BusinessDays.After(day, days), $"{days} business days from {occasion} on {day:O}", $"{basis}")
            : new(step, null, $"{days} business days from {occasion}, whose date was not given", $"{basis}");
}
