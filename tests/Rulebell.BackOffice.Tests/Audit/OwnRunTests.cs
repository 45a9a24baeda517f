using Rulebell.BackOffice.Audit.Checks;
using Rulebell.BackOffice.Audit.Reports;
using Rulebell.BackOffice.Audit.Runs;
using Rulebell.Formats.Scenarios;

namespace Rulebell.BackOffice.Tests.Audit;

public sealed class OwnRunTests
{
    [Fact]
    public void No_scenario_of_the_exchange_breaks_a_rule()
    {
        string[] files = Directory.GetFiles(Repository.PathOf("tests/scenarios"), "*.bell", SearchOption.AllDirectories);
        Assert.NotEmpty(files);
        Assert.Empty(files.SelectMany(file => Faults(Audit(file)).Select(fault => $"{file}: {fault}")));
    }

    private static IEnumerable<string> Faults(AuditReport report) => report.Lines
        .Where(line => line.Ruling.Verdict > Verdict.Exempt).Select(line => $"{line.Trade.Time} {line.Trade.Symbol}: {line.Ruling.Why}");

    private static AuditReport Audit(string path)
    {
        using Script script = ScriptFile.Open(path, new ScriptOptions());
        return RunAudit.OfScript(script);
    }
}
