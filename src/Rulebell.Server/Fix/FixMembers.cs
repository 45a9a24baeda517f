using Rulebell.Server.Journal;
using Rulebell.Server.Sequencing;

namespace Rulebell.Server.Fix;

/// <summary>The members that have used FIX. For the sequencer's thread.</summary>
internal sealed class FixMembers(Ports ports, DataFolder folder) : IDisposable
{
    private readonly OrderedDictionary<string, FixMember> members = [];

    public IReadOnlyList<FixMember> All => members.Values;

    public static bool IsFix(Port port) => port.Gateway is FixSession.Orders or FixSession.DropCopy;

    public FixMember Of(string name)
    {
        if (!members.TryGetValue(name, out FixMember? member))
            members[name] = member = new FixMember(members.Count, Open(FixSession.Orders), Open(FixSession.DropCopy));
        return member;

        FixSession Open(string gateway) => new(ports.Of(gateway, name), ports, folder);
    }

    public FixSession SessionOf(Port port) => port.Gateway == FixSession.DropCopy ? Of(port.Member).DropCopy : Of(port.Member).Orders;

    /// <summary>The member that is told of an order: one that entered it by FIX, or that has a drop copy.</summary>
    public FixMember? Told(ClientOrder? order) =>
        order?.Options?.Member is { } name && members.TryGetValue(name, out FixMember? member)
            && (order.Port == member.Orders.Port || member.DropCopy.Version is not null)
            ? member
            : null;

    public void Dispose()
    {
        foreach (FixMember member in All)
        {
            member.Orders.Dispose();
            member.DropCopy.Dispose();
        }
    }
}
