using Rulebell.BackOffice.Audit.Checks;
using Rulebell.BackOffice.Audit.Reports;
using Rulebell.BackOffice.Audit.Runs;
using Rulebell.Engine.Messages;
using Rulebell.Formats.Scenarios;

namespace Rulebell.BackOffice.Tests.Audit;

public sealed class OwnRunTests
{
    [Fact]
    public void Hundreds_of_random_days_of_the_exchange_break_no_rule()
    {
        using var folder = new TempFolder();
        var (faults, met) = (new List<string>(), new HashSet<string>());
        for (int seed = 1; seed <= 150; seed++)
        {
            Flow flow = RandomFlow.Of(seed, asFiled: true);

            // Some of the flow's extensions give reasons that the scenario language has no word for.
            Command[] commands = [.. flow.Commands.Where(step => step.Kind != CommandKind.Extend)];
            flow = flow with { Settings = [("tick-pilot", "on")], Commands = commands };
            AuditReport report = Audit(folder.Write("days.bell", flow.ToScenario()));
            faults.AddRange(Faults(report).Select(fault => $"seed {seed}: {fault}"));
            met.UnionWith(report.Summary.Select(line => line.Rule.Id));
        }

        Assert.Empty(faults);
        Assert.Superset(
            new HashSet<string>
            {
                "exempt-increment-midpoint", "exempt-trade-at-display", "exempt-through-crossed", "exempt-through-iso",
            },
            met);
    }

    [Fact]
    public void No_scenario_of_the_exchange_breaks_a_rule()
    {
        string[] files = Directory.GetFiles(Repository.PathOf("tests/scenarios"), "*.bell", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.Empty(files.SelectMany(file => Faults(Audit(file)).Select(fault => $"{file}: {fault}")));
    }

    private static IEnumerable<string> Faults(AuditReport report) => report.Lines
        .Where(line => line.Ruling.Verdict > Verdict.Exempt)
        .Select(line => $"{line.Trade.Date:O} {line.Trade.Time} {line.Trade.Symbol}: {line.Ruling.Why}");

    private static AuditReport Audit(string path)
    {
        using Script script = ScriptFile.Open(path, new ScriptOptions());
        return RunAudit.OfScript(script);
    }
}
