using Rulebell.Engine.Rules;
using Rulebell.Formats.Input;
using Rulebell.Research.Agents;
using Rulebell.Research.Flows;
using Rulebell.Research.Measures;

namespace Rulebell.Research;

/// <summary>Runs a shipped day of simulated traders, with agents of your own among them.</summary>
public static class Simulation
{
    /// <summary>Plays <c>calm</c>, <c>flash-crash</c>, <c>ipo</c> or <c>small-cap</c>. The same seed always gives the same day.</summary>
    /// <returns>The measures of market quality, by the keys of <c>rulebell simulate</c>; null where one has no meaning.</returns>
    /// <exception cref="InputException">There is no such day.</exception>
    public static IReadOnlyDictionary<string, double?> Run(string day, RuleSet rules, long seed, params IEnumerable<Agent> agents)
    {
        ArgumentNullException.ThrowIfNull(rules);
        var findings = new Findings(Window.WholeDay, isCharted: false);
        SimulatedFlow.Play(SimulatedDays.Stocks(day)[0], rules with { Seed = seed }, findings, agents);
        Tally total = findings.Total();
        return Measure.All.ToDictionary(measure => measure.Key, measure => measure.Of(total));
    }
}
