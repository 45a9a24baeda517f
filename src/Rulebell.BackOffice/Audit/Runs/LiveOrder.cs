using Rulebell.BackOffice.Audit.Checks;

namespace Rulebell.BackOffice.Audit.Runs;

/// <summary>What an order on the exchange can claim if it takes now.</summary>
internal sealed class LiveOrder(int quantity, Claims marked)
{
    private int filled;
    private bool rests;
    private bool routed;

    /// <summary>Its size as its sender last gave it, fills included.</summary>
    public int Quantity { get; private set; } = quantity;

    /// <summary>A sweep cleared the quotes of its own moment, and says nothing of those that the order meets once it has rested.</summary>
    public Claims Claims => (rests ? marked & ~(Claims.Iso | Claims.TradeAtIso) : marked) | (routed ? Claims.MultiCenter : Claims.None);

    public void Rest() => rests = true;

    /// <summary>The sender speaks again, and so renews what the order is marked with.</summary>
    public void Replace(int leaves) => (Quantity, rests) = (filled + leaves, false);

    public void Fill(int shares, bool away) => (filled, routed) = (filled + shares, routed || away);
}
