namespace Rulebell.Server.Ouch;

/// <summary>Whom to tell if a trade is broken, and by which token.</summary>
internal readonly record struct OuchExecution(int Account, UInt128 Token, UInt128 ClientId);
