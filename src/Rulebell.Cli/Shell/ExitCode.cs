namespace Rulebell.Cli.Shell;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A missed expectation, an audit violation, a failed listing test.</summary>
    public const int CheckFailed = 1;

    /// <summary>Bad input or usage. Verbs do not return it: they throw an InputException.</summary>
    public const int BadInput = 2;
}
