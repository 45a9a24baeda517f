namespace Rulebell.Engine.Values;

/// <summary>When an order may trade, and when it ends.</summary>
public enum TimeInForce : byte
{
    /// <summary>Until the close of regular hours.</summary>
    Day,

    /// <summary>Good till cancelled, which the exchange treats as Day.</summary>
    Gtc,

    /// <summary>Until the end of the after-hours session.</summary>
    Gtx,

    /// <summary>Until its expiry time, or the end of the after-hours session if that is sooner.</summary>
    Gtd,

    /// <summary>Regular hours only, with the opening auction.</summary>
    Rho,

    /// <summary>Immediate or cancel.</summary>
    Ioc,

    /// <summary>Fill or kill.</summary>
    Fok,

    /// <summary>Market on open.</summary>
    Moo,

    /// <summary>Limit on open.</summary>
    Loo,

    /// <summary>Late limit on open.</summary>
    Lloo,

    /// <summary>Market on close.</summary>
    Moc,

    /// <summary>Limit on close.</summary>
    Loc,

    /// <summary>Late limit on close.</summary>
    Lloc,
}
