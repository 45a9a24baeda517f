using System.Text.RegularExpressions;
using Rulebell.Engine.Rules;
using Rulebell.Formats.Expectations;

namespace Rulebell.Engine.Tests.Scenarios;

/// <summary>Holds docs/filings.md, whose rows end with rule ids and then scenarios, to the catalogue and the files.</summary>
public sealed partial class FilingsPageTests
{
    private static readonly (string[] Rules, string[] Files)[] Rows =
    [
        .. File.ReadLines(Repository.PathOf("docs/filings.md")).Where(line => line.StartsWith('|')).Select(line => line.Split('|'))
            .Select(cells => (Found(RuleId(), cells[^3]), Found(ScenarioLink(), cells[^2]))),
    ];

    private static IEnumerable<string> Named => Rows.SelectMany(row => row.Rules);

    [Fact]
    public void Every_rule_that_it_names_is_in_the_catalogue() => Assert.Empty(Named.Except(Catalogue.All.Select(rule => rule.Id)));

    [Fact]
    public void It_names_every_rule_that_the_catalogue_traces_to_a_filing() =>
        Assert.Empty(Catalogue.All.Except(AuditRules.All).Where(rule => rule.Filing is not null).Select(rule => rule.Id).Except(Named));

    [Fact]
    public void The_scenarios_of_each_row_exercise_its_rules() => Assert.All(Rows, row => Assert.Empty(
        row.Rules.Except(AuditRules.All.Select(rule => rule.Id))
            .Except(row.Files.SelectMany(file => ScenarioTest.Run(Repository.PathOf(file)).RulesFired))));

    private static string[] Found(Regex pattern, string cell) => [.. pattern.Matches(cell).Select(match => match.Groups[1].Value)];

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex RuleId();

    [GeneratedRegex(@"\(\.\./([^)]+\.bell)\)")]
    private static partial Regex ScenarioLink();
}
