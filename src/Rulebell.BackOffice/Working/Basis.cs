using Rulebell.Engine.Rules;

namespace Rulebell.BackOffice.Working;

/// <summary>Where a figure comes from, and how far it can be trusted.</summary>
internal sealed record Basis(string Cite, Sourcing Sourcing)
{
    /// <summary>The citation, with a warning unless the figure was read in a filing or an official text.</summary>
    public override string ToString() => Sourcing switch
    {
        Sourcing.Secondary => $"{Cite} [unconfirmed: secondary source]",
        Sourcing.Unconfirmed => $"{Cite} [unconfirmed]",
        Sourcing.OwnChoice => $"{Cite} [Rulebell's choice]",
        _ => Cite,
    };
}
