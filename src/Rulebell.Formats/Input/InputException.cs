namespace Rulebell.Formats.Input;

/// <summary>Input that cannot be used. The message names the file, the line or byte offset, and the cause.</summary>
public sealed class InputException : Exception
{
    internal InputException(string message)
        : base(message)
    {
    }

    internal static InputException In(string file, string cause) => new($"{file}: {cause}");

    internal static InputException AtLine(string file, long line, string cause) => new($"{file}:{line}: {cause}");

    internal static InputException AtByte(string file, long offset, string cause) => new($"{file}: byte {offset}: {cause}");
}
