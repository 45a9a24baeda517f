namespace Rulebell.BackOffice.Audit.Checks;

/// <summary>What the audit makes of a trade, from the mildest to the gravest.</summary>
internal enum Verdict : byte
{
    /// <summary>No restriction touches it.</summary>
    Ok,

    /// <summary>One does, and a named exception covers it.</summary>
    Exempt,

    /// <summary>The data does not say.</summary>
    Unknown,

    /// <summary>One does, and no exception covers it.</summary>
    Violation,
}
