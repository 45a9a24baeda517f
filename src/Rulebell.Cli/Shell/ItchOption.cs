using System.CommandLine;
using Rulebell.Formats.Input;
using Rulebell.Formats.Output;

namespace Rulebell.Cli.Shell;

/// <summary><c>--itch FILE</c>, on the verbs that play a file.</summary>
internal sealed class ItchOption : Option<string>
{
    public ItchOption()
        : base("--itch") => (HelpName, Description) = ("FILE", "Also write the exchange's market data to this file, as ITCH 5.0.");

    /// <summary>Plays with a stream for the file, which appears only if all goes well; or with none, if no file was asked for.</summary>
    public T Around<T>(Invocation call, string?[] inputs, Func<Stream?, T> play)
    {
        if (call.Get(this) is not { } path)
            return play(null);
        if (path is "" or "-")
            throw new InputException("--itch needs the name of a file");
        if (inputs.Any(input => !string.IsNullOrEmpty(input) && Path.GetFullPath(input) == Path.GetFullPath(path)))
            throw InputException.In(path, "--itch would overwrite this input; choose another name");
        T result = default!;
        OutputFiles.Write(path, file => result = play(file));
        return result;
    }
}
