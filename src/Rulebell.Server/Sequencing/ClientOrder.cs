using Rulebell.Engine.Values;

namespace Rulebell.Server.Sequencing;

/// <summary>One order, the same instance through its whole life, with whose it is.</summary>
internal sealed class ClientOrder(ulong id, Port port, string name, OrderOptions? options)
{
    /// <summary>The engine's id: counted from 1 over all ports and days, and the same after a restart.</summary>
    public ulong Id => id;

    public Port Port => port;

    /// <summary>The id that it was entered with, by which events name it.</summary>
    public string Name { get; } = name;

    public OrderOptions? Options => options;

    /// <summary>As it was entered, before any conversion.</summary>
    public TimeInForce TimeInForce { get; init; }

    /// <summary>Its id after the latest replace. This runs ahead of the step that a follower is looking at.</summary>
    public string CurrentId { get; set; } = name;

    /// <summary>The latest batch whose stored events name it.</summary>
    public long NamedIn { get; set; }

    /// <summary>The own state of its port's gateway.</summary>
    public object? Tag { get; set; }
}
