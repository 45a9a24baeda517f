using System.CommandLine;

namespace Rulebell.Cli;

/// <summary>The verbs, in the order in which help lists them.</summary>
internal static class VerbList
{
    public static Command[] Create() =>
    [
    ];
}
