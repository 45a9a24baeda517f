using System.Buffers.Binary;

namespace Rulebell.Formats.Itch;

/// <summary>A MoldUDP64 1.00 downstream packet: a header, then each message after its length in two bytes.</summary>
internal static class MoldUdp64
{
    public const int HeaderLength = 20;
    public const int PrefixLength = 2;

    /// <summary>Stands in place of the message count once the session is over.</summary>
    public const int EndOfSession = 0xFFFF;

    public static ReadOnlySpan<byte> Session(ReadOnlySpan<byte> packet) => packet[..10];

    /// <summary>The number of the packet's first message, counted from 1.</summary>
    public static ulong Sequence(ReadOnlySpan<byte> packet) => BinaryPrimitives.ReadUInt64BigEndian(packet[10..]);

    public static int Count(ReadOnlySpan<byte> packet) =>
        BinaryPrimitives.ReadUInt16BigEndian(packet[18..]) is var count and not EndOfSession ? count : 0;

    /// <summary>The length of the message whose prefix starts <paramref name="rest"/>.</summary>
    public static int MessageLength(ReadOnlySpan<byte> rest) => BinaryPrimitives.ReadUInt16BigEndian(rest);

    /// <summary>Whether the messages that the header announces fill the packet exactly.</summary>
    public static bool IsWhole(ReadOnlySpan<byte> packet)
    {
        if (packet.Length < HeaderLength)
            return false;
        int at = HeaderLength, left = Count(packet);
        for (; left > 0 && at + PrefixLength <= packet.Length; left--)
            at += PrefixLength + MessageLength(packet[at..]);
        return left == 0 && at == packet.Length;
    }
}
