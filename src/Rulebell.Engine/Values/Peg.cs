namespace Rulebell.Engine.Values;

/// <summary>The price that a pegged order follows.</summary>
public enum Peg : byte
{
    /// <summary>Not pegged.</summary>
    None,

    /// <summary>Its own side of the NBBO, plus the offset.</summary>
    Primary,

    /// <summary>The far side of the NBBO, plus the offset. Hidden.</summary>
    Market,

    /// <summary>The NBBO midpoint. Hidden.</summary>
    Midpoint,

    /// <summary>A set percentage behind its own side of the NBBO. Displayed.</summary>
    MarketMaker,

    /// <summary>Its own side of the NBBO, last in priority, for routable orders only. Hidden.</summary>
    Supplemental,
}
