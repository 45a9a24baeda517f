using Rulebell.Engine.Values;

namespace Rulebell.Server.Fix;

/// <summary>What one execution report says, besides the state of its order.</summary>
/// <param name="Type">Its ExecType, in FIX 4.4's codes.</param>
/// <param name="ExecId">Never used twice, but for a status report's 0.</param>
/// <param name="Time">By the exchange's clock.</param>
/// <param name="Text">The rule and its sentence, or another reason.</param>
internal readonly record struct FixReport(char Type, string ExecId, Timestamp Time, string? Text)
{
    public const char Replaced = '5', Restated = 'D', Trade = 'F', Bust = 'H', Status = 'I';

    /// <summary>The ClOrdID that the order had before the request that this answers.</summary>
    public string? FormerId { get; init; }

    /// <summary>A rejection's OrdRejReason, or a restatement's ExecRestatementReason.</summary>
    public char? Reason { get; init; }

    public long Shares { get; init; }

    /// <summary>A fill's price, or where a restated order is now ranked.</summary>
    public Price Price { get; init; }

    /// <summary>Where a routed order traded.</summary>
    public string? Venue { get; init; }

    /// <summary>A fill's LastLiquidityInd; none in an auction.</summary>
    public char? Liquidity { get; init; }

    /// <summary>The ExecID of the fill that is broken.</summary>
    public string? BrokenId { get; init; }
}
