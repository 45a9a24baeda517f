namespace Rulebell.Engine.Messages;

internal enum CommandKind : byte
{
    Wait,
    New,
    Cancel,
    Reduce,
    Replace,
    Away,
    Print,
    Bands,
    AutoBands,
    Halt,
    Pause,
    Resume,
    Ipo,
    Extend,
    Restrict,
    Breaker,
    Bust,
    NewDay,
    Restore,
}

[Flags]
internal enum CommandTraits : byte
{
    None = 0,
    HasPrice = 1,
    HasTotal = 2,
    HasLeaves = 4,
    SelfHelp = 8,
    AtFront = 16,
}
