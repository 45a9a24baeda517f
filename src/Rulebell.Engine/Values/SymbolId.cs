namespace Rulebell.Engine.Values;

/// <summary>Stands for one security of one exchange. The default value stands for none.</summary>
/// <param name="Number">The security's place in the order of listing, from 1.</param>
public readonly record struct SymbolId(int Number)
{
    /// <summary>Whether this stands for no security.</summary>
    public bool IsNone => Number == 0;
}
