using Rulebell.Engine;
using Rulebell.Engine.Messages;
using Rulebell.Engine.Values;

namespace Rulebell.Formats.Scenarios;

/// <summary>One line of a scenario or row of an order table.</summary>
/// <param name="Line">Where it stands, from 1.</param>
/// <param name="Command">What a timed line asks for.</param>
/// <param name="Setup">What any other line says; null on a timed line.</param>
internal readonly record struct Statement(long Line, Command Command, Setup? Setup = null);

/// <summary>A line with no time.</summary>
internal abstract record Setup
{
    /// <summary>Lists the security or configures the member; other lines have nothing to tell an exchange.</summary>
    public virtual void ApplyTo(Exchange exchange)
    {
    }
}

internal sealed record RulebookLine(string NameOrFile) : Setup;

internal sealed record DateLine(DateOnly Date) : Setup;

internal sealed record SetLine(IReadOnlyList<Rulebooks.Assignment> Assignments) : Setup;

/// <param name="Security">With the defaults for whatever the line leaves out.</param>
internal sealed record SecurityLine(Security Security) : Setup
{
    /// <summary>Only what the line says, to lay over a list of securities.</summary>
    public Securities.SecurityFacts? Facts { get; init; }

    public bool NamesPilot { get; init; }

    public override void ApplyTo(Exchange exchange) => exchange.List(Security);
}

internal sealed record MemberLine(string Member, string? Port, PortSettings Settings) : Setup
{
    /// <summary>Whether a live exchange cancels a port's orders when its connection ends. Unset: no.</summary>
    public bool? CancelsOnDisconnect { get; init; }

    public override void ApplyTo(Exchange exchange) => exchange.Configure(Member, Port, Settings);
}

/// <param name="Words">What follows <c>expect</c>. Only a test reads them.</param>
internal sealed record ExpectLine(LineWords Words) : Setup;
