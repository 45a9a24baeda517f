using System.Globalization;
using System.Text;
using Rulebell.Server.Access;

namespace Rulebell.Server.Soup;

/// <summary>A Login Request. Clients align its fields either way, so each is trimmed at both ends.</summary>
/// <param name="User">The member's name.</param>
/// <param name="Password">Its password.</param>
/// <param name="Session">Empty for the current one.</param>
/// <param name="Sequence">The first message wanted; 0 for the latest.</param>
internal sealed record SoupLogin(string User, string Password, string Session, long Sequence)
{
    private const int Length = 47;

    /// <summary>Reads a packet, from its type on.</summary>
    public static SoupLogin Read(ReadOnlySpan<byte> packet)
    {
        if (packet.Length != Length || packet[0] != 'L')
            throw new InvalidDataException($"the first packet must be a Login Request of {Length} bytes after its length");
        string number = Text(packet[27..]);
        if (!UInt128.TryParse("0" + number, NumberStyles.None, CultureInfo.InvariantCulture, out UInt128 sequence))
            throw new InvalidDataException("the login's sequence number must be digits");
        return new SoupLogin(Text(packet[1..7]), Text(packet[7..17]), Text(packet[17..27]), long.CreateSaturating(sequence));
    }

    /// <summary>The member that it may log in as, or null. Letter case does not count, so a name in use keeps its spelling.</summary>
    public string? MemberAmong(IEnumerable<string> known, Credentials credentials) =>
        known.Where(name => name.Equals(User, StringComparison.OrdinalIgnoreCase)).Concat(Spellings(User))
            .FirstOrDefault(name => Spellings(Password).Any(password => credentials.Admits(name, password)));

    private static string[] Spellings(string text) => [text, text.ToUpperInvariant(), text.ToLowerInvariant()];

    private static string Text(ReadOnlySpan<byte> field) => Encoding.Latin1.GetString(field).Trim(' ', '\0');
}
