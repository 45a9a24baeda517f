using Rulebell.Engine.Values;

namespace Rulebell.Formats.Orders;

/// <summary>Gives equal options one instance, so that a million orders of one member do not hold a million copies.</summary>
internal sealed class OptionsPool
{
    private const int MostHeld = 10_000;

    private readonly HashSet<OrderOptions> held = [];

    /// <summary>Null where no option is set, which is the engine's quickest path.</summary>
    public OrderOptions? Share(OrderOptions options)
    {
        if (options == OrderOptions.None)
            return null;
        if (held.TryGetValue(options, out OrderOptions? shared))
            return shared;
        if (held.Count == MostHeld)
            held.Clear();
        held.Add(options);
        return options;
    }
}
