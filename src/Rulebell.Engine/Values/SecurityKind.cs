namespace Rulebell.Engine.Values;

/// <summary>What a security is, as far as the rules care.</summary>
public enum SecurityKind : byte
{
    /// <summary>A company's shares.</summary>
    Stock,

    /// <summary>An exchange-traded product.</summary>
    Etp,

    /// <summary>A subscription right.</summary>
    Right,

    /// <summary>A warrant.</summary>
    Warrant,
}
