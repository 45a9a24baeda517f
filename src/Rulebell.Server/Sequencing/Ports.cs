using System.Collections.Concurrent;

namespace Rulebell.Server.Sequencing;

/// <summary>Every port so far. Any thread may ask for one.</summary>
internal sealed class Ports
{
    private readonly ConcurrentDictionary<(string, string), Port> ports = [];
    private int count;

    public Ports() => Operator = Of(Port.Script, "");

    /// <summary>The port of the set-up file, the operator's scripts and the clock.</summary>
    public Port Operator { get; }

    public IEnumerable<Port> All => ports.Values.OrderBy(port => port.Number);

    public Port Of(string gateway, string member) =>
        ports.GetOrAdd((gateway, member), key => new Port(key.Item1, key.Item2, Interlocked.Increment(ref count)));
}
