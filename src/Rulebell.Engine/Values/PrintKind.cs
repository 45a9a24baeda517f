namespace Rulebell.Engine.Values;

/// <summary>What a trade on another market counts for.</summary>
public enum PrintKind : byte
{
    /// <summary>An ordinary trade.</summary>
    Regular,

    /// <summary>The listing market's opening or reopening print.</summary>
    Open,

    /// <summary>The listing market's closing print.</summary>
    Close,

    /// <summary>A trade that does not set the last sale.</summary>
    Ineligible,
}
