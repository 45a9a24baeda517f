namespace Rulebell.Engine.Rules;

/// <summary>How well a rule is sourced, from best to least.</summary>
public enum Sourcing : byte
{
    /// <summary>Stated in an SEC filing.</summary>
    Filing,

    /// <summary>Read in a regulation or an exchange's own specification.</summary>
    OfficialText,

    /// <summary>Read in a third party's account, or in another exchange's like rule.</summary>
    Secondary,

    /// <summary>Believed to be the real rule, but checked against no source.</summary>
    Unconfirmed,

    /// <summary>Rulebell's decision, where the sources are silent.</summary>
    OwnChoice,
}
