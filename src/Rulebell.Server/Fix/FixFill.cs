using System.Runtime.CompilerServices;
using System.Text;
using Rulebell.Engine.Values;
using Rulebell.Server.Access;

namespace Rulebell.Server.Fix;

/// <summary>A fill, with its order as it then stood: enough to report a bust after the order has been forgotten.</summary>
internal readonly struct FixFill
{
    private readonly Name clientId;
    private readonly ulong orderId;
    private readonly long quantity;
    private readonly long traded;
    private readonly Int128 value;
    private readonly char side;
    private readonly bool isOwn;

    public FixFill(FixMember member, FixOrder order, SymbolId symbol, long shares, Price price)
    {
        (Member, Symbol, Shares, Price) = (member.Number, symbol, shares, price);
        (orderId, quantity, traded, value, side, isOwn) = (order.Id, order.Quantity, order.Traded, order.Value, order.Side, order.IsOwn);
        Encoding.Latin1.GetBytes(order.ClientId.AsSpan(0, Math.Min(order.ClientId.Length, Limits.NameLength)), clientId);
    }

    public int Member { get; }

    public SymbolId Symbol { get; }

    public long Shares { get; }

    public Price Price { get; }

    public FixOrder OrderOf(FixMember member, string symbol)
    {
        if (member.Find(orderId) is { } order)
            return order;
        string name = Encoding.Latin1.GetString(clientId).TrimEnd('\0');
        order = new FixOrder(orderId, name, symbol, side) { IsOwn = isOwn, Quantity = quantity };
        order.Count(traded, value);
        return order;
    }

    [InlineArray(Limits.NameLength)]
    private struct Name
    {
        private byte first;
    }
}
