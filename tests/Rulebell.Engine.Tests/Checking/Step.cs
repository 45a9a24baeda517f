using Rulebell.Engine.Messages;

namespace Rulebell.Engine.Tests.Checking;

/// <summary>A command and its events. Timers that fell due before it are a step of their own, under a wait.</summary>
internal sealed record Step(Command Command, Seen[] Events);

/// <summary>An event as a reader gets it, with its sentence and the name of its venue.</summary>
internal readonly record struct Seen(MarketEvent Event, string Why, string Venue);
