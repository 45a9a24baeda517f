using Rulebell.Engine.Values;

namespace Rulebell.BackOffice.Audit.Markets;

/// <summary>Who is behind a quote or a trade. What the user does not know is empty, or null.</summary>
/// <param name="Center">The trading center: an exchange, an ATS or a broker-dealer that executes orders itself.</param>
/// <param name="Unit">Its independent aggregation unit, if it uses them.</param>
/// <param name="Capacity">For whom it quotes or trades.</param>
internal sealed record Party(string Center, string Unit, Capacity? Capacity)
{
    public static Party Unknown { get; } = new("", "", null);
}
