using System.Globalization;
using System.Text;
using Rulebell.Engine.Values;
using Rulebell.Formats.Calendar;
using Tags = QuickFix.Fields.Tags;

namespace Rulebell.Server.Fix;

/// <summary>Puts messages into sessions. It uses only the tags and values that each version's standard dictionary allows.</summary>
internal sealed class ReportWriter
{
    private readonly FixWriter fields = new();
    private readonly HashSet<FixSession> written = [];

    /// <summary>The date in New York that times of day belong to.</summary>
    public DateOnly Date { get; set; }

    /// <summary>Lets the senders see all that has been written.</summary>
    public void Publish()
    {
        foreach (FixSession session in written)
            session.Stream.Log.Publish();
        written.Clear();
    }

    /// <summary>Writes a session message as QuickFIX/n worded it.</summary>
    public void Write(FixSession session, FixPayload message)
    {
        if (message.Code != FixPayload.NoCode)
            session.Restart(message.Code == FixSession.Fix42[^1] ? FixSession.Fix42 : FixSession.Fix44);
        fields.Clear().Append(Encoding.Latin1.GetBytes(message.Text));
        Add(session, message.Type);
    }

    public void Write(FixSession session, FixOrder order, in FixReport report)
    {
        bool is42 = session.Version == FixSession.Fix42;
        char status = is42 && report.Type == FixReport.Replaced && order.Traded == 0 ? FixReport.Replaced : order.Status;
        fields.Clear().Add(Tags.OrderID, IdOf(order)).Add(Tags.ClOrdID, order.ClientId).Add(Tags.OrigClOrdID, report.FormerId)
            .Add(Tags.ExecID, report.ExecId).Add(Tags.ExecRefID, report.BrokenId);

        // FIX 4.2 has no ExecType for a fill, a bust or a status: it gives the order's status, and says which in ExecTransType.
        if (is42)
            fields.Add(Tags.ExecTransType, report.Type switch { FixReport.Bust => '1', FixReport.Status => '3', _ => '0' });
        fields.Add(Tags.ExecType, is42 && report.Type is FixReport.Trade or FixReport.Bust or FixReport.Status ? status : report.Type)
            .Add(Tags.OrdStatus, status)
            .Add(report.Type == FixReport.Restated ? Tags.ExecRestatementReason : Tags.OrdRejReason, report.Reason)
            .Add(Tags.Account, order.Account).Add(Tags.Symbol, order.Symbol).Add(Tags.Side, order.Side).Add(Tags.OrderQty, order.Quantity);
        if (order.Options is { } options)
            WriteTerms(order, options, is42);
        if (report.Shares > 0)
            fields.Add(Tags.LastQty, report.Shares).Add(Tags.LastPx, report.Price).Add(Tags.LastMkt, report.Venue);
        else if (!is42)
            fields.Add(Tags.PeggedPrice, report.Price);
        fields.Add(Tags.LeavesQty, order.Leaves).Add(Tags.CumQty, order.Traded);
        if (order.Traded > 0)
            fields.Add(Tags.AvgPx, order.AveragePrice);
        else
            fields.Add(Tags.AvgPx, '0');
        fields.Add(Tags.TransactTime, InstantOf(report.Time)).Add(Tags.LastLiquidityInd, is42 ? null : report.Liquidity)
            .Add(Tags.Text, report.Text);
        Add(session, '8');
    }

    /// <summary>Writes an OrderCancelReject. The order is null if it is unknown.</summary>
    public void WriteCancelReject(FixSession session, FixOrder? order, string clientId, bool toReplace, in FixReport report)
    {
        fields.Clear().Add(Tags.OrderID, IdOf(order)).Add(Tags.ClOrdID, clientId).Add(Tags.OrigClOrdID, report.FormerId)
            .Add(Tags.OrdStatus, order?.Status ?? FixOrder.Rejected).Add(Tags.TransactTime, InstantOf(report.Time))
            .Add(Tags.CxlRejResponseTo, toReplace ? '2' : '1').Add(Tags.CxlRejReason, report.Reason).Add(Tags.Text, report.Text);
        Add(session, '9');
    }

    private static string IdOf(FixOrder? order) => order is { Id: > 0 } ? order.Id.ToString(CultureInfo.InvariantCulture) : "NONE";

    private static char? CodeOf(TimeInForce timeInForce, bool is42) => timeInForce switch
    {
        TimeInForce.Day => '0',
        TimeInForce.Gtc => '1',
        TimeInForce.Moo or TimeInForce.Loo or TimeInForce.Lloo => '2',
        TimeInForce.Ioc => '3',
        TimeInForce.Fok => '4',
        TimeInForce.Gtx => '5',
        TimeInForce.Gtd => '6',
        TimeInForce.Moc or TimeInForce.Loc or TimeInForce.Lloc when !is42 => '7',
        _ => null,
    };

    private void WriteTerms(FixOrder order, OrderOptions options, bool is42)
    {
        // Each pair of codes is without a limit, then with one.
        string types = options.Peg != Peg.None ? "PP" : options.Stop.HasValue ? "34"
            : is42 && order.TimeInForce is TimeInForce.Moc or TimeInForce.Loc or TimeInForce.Lloc ? "5B" : "12";
        fields.Add(Tags.OrdType, types[order.Limit.IsSet ? 1 : 0]).Add(Tags.Price, order.Limit).Add(Tags.StopPx, options.Stop)
            .Add(Tags.TimeInForce, CodeOf(order.TimeInForce, is42)).Add(Tags.ExpireTime, options.Expire is { } end ? InstantOf(end) : null);
    }

    private DateTime InstantOf(Timestamp time) => NewYork.InstantOf(Date, time).UtcDateTime;

    private void Add(FixSession session, char type)
    {
        written.Add(session);
        session.Add(type, fields.Written);
    }
}
