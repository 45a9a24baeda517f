namespace Rulebell.Server.Fix;

/// <summary>A member's two sessions, its live orders, and the last of those that have ended today.</summary>
internal sealed class FixMember(int number, FixSession orders, FixSession dropCopy)
{
    /// <summary>How many ClOrdIDs are kept after their orders have ended or been replaced.</summary>
    public const int Remembered = 10_000;

    private readonly Dictionary<ulong, FixOrder> byId = [];
    private readonly Dictionary<string, FixOrder> byClientId = [];
    private readonly Queue<(string ClientId, FixOrder Order)> past = [];

    public int Number => number;

    public FixSession Orders => orders;

    public FixSession DropCopy => dropCopy;

    /// <summary>Counts the day's rejections that no event stands for, to give each an ExecID.</summary>
    public long Refusals { get; set; }

    public FixOrder? Find(ulong id) => byId.GetValueOrDefault(id);

    /// <summary>An order that came by FIX, by any ClOrdID that it has had.</summary>
    public FixOrder? Find(string? clientId) => clientId is null ? null : byClientId.GetValueOrDefault(clientId);

    public void Add(FixOrder order)
    {
        byId[order.Id] = order;
        if (order.IsOwn)
            byClientId[order.ClientId] = order;
    }

    public void Rename(FixOrder order, string clientId)
    {
        Retire(order);
        order.ClientId = clientId;
        Add(order);
    }

    /// <summary>Starts to forget an order's present ClOrdID, and with its last one the order itself.</summary>
    public void Retire(FixOrder order)
    {
        past.Enqueue((order.ClientId, order));
        if (past.Count <= Remembered)
            return;
        (string clientId, FixOrder oldest) = past.Dequeue();
        if (oldest.IsOwn)
            byClientId.Remove(clientId);
        if (oldest.Leaves == 0 && oldest.ClientId == clientId)
            byId.Remove(oldest.Id);
    }

    /// <summary>A restart knows only the present day, so a server that runs on must know no more.</summary>
    public void StartDay()
    {
        byId.Clear();
        byClientId.Clear();
        past.Clear();
        Refusals = 0;
    }
}
