using System.CommandLine;
using Rulebell.Cli.Verbs;

namespace Rulebell.Cli;

/// <summary>The verbs, in the order in which help lists them.</summary>
internal static class VerbList
{
    public static Command[] Create() =>
    [
        new RunVerb(),
        new TestVerb(),
        new ExplainVerb(),
        new RulesVerb(),
        new BenchVerb(),
    ];
}
