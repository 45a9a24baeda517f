using System.Text;

namespace Rulebell.Server.Fix;

/// <summary>
/// What the journal keeps of a FIX step besides its command, so that a restart writes the same messages under the same numbers.
/// It is stored as Latin-1: the type, the code, then the text.
/// </summary>
/// <param name="Type">The MsgType of a client's request or of our own session message; or <see cref="Unasked"/>.</param>
/// <param name="Code">A request's side. For a session message, the last digit of the version if numbering restarts with it.</param>
/// <param name="Text">A request's symbol and account, with a separator between; a session message's fields; a cancel's reason.</param>
internal readonly record struct FixPayload(char Type, char Code, string Text)
{
    public const char NewOrder = 'D', Cancel = 'F', Replace = 'G', Status = 'H';

    /// <summary>The type of a cancel that the gateway enters itself.</summary>
    public const char Unasked = '!';

    public const char NoCode = '-';

    public string Symbol => Text[..Text.IndexOf(FixWriter.Separator)];

    public string Account => Text[(Text.IndexOf(FixWriter.Separator) + 1)..];

    public static bool IsRequest(char type) => type is NewOrder or Cancel or Replace or Status;

    /// <summary>The default, for a step that has none.</summary>
    public static FixPayload Read(ReadOnlySpan<byte> stored) =>
        stored.IsEmpty ? default : new((char)stored[0], (char)stored[1], Encoding.Latin1.GetString(stored[2..]));

    public static byte[] OfUnaskedCancel(string reason) => new FixPayload(Unasked, NoCode, reason).ToBytes();

    public byte[] ToBytes() => Encoding.Latin1.GetBytes($"{Type}{Code}{Text}");
}
