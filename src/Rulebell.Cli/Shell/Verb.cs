using System.CommandLine;

namespace Rulebell.Cli.Shell;

/// <summary>One thing that the tool does. A verb with sub-verbs is a plain <see cref="Command"/> that holds them.</summary>
/// <param name="name">The word that the user types.</param>
/// <param name="description">One sentence for help.</param>
/// <param name="example">A whole command line for help, starting with <c>rulebell</c>.</param>
internal abstract class Verb(string name, string description, string example) : Command(name, description)
{
    public string Example => example;

    /// <summary>Does the work and gives an <see cref="ExitCode"/>. Bad input or usage is thrown as an InputException.</summary>
    public abstract int Run(Invocation call);

    /// <summary>Adds arguments and options, such as those of <see cref="SharedOptions"/>.</summary>
    protected void Takes(params Symbol[] symbols)
    {
        foreach (Symbol symbol in symbols)
        {
            if (symbol is Argument argument)
                Add(argument);
            else
                Add((Option)symbol);
        }
    }
}
