using System.Text;

namespace Rulebell.Server.Connections;

/// <summary>A client's last few messages, kept as bytes and put into words only when someone looks.</summary>
internal sealed class MessageTrail
{
    public const int Length = 20;

    private const int Longest = 512;

    private readonly Lock gate = new();
    private readonly byte[] bytes = new byte[Length * Longest];
    private readonly (bool IsInbound, int Size)[] held = new (bool, int)[Length];
    private long count;

    /// <summary>Puts a message, cut to 512 bytes, into words. It is told whether the client sent it.</summary>
    public Func<bool, byte[], string> Describe { get; set; } = (_, message) => Encoding.Latin1.GetString(message);

    /// <summary>Keeps a message; never one with a password. Of a burst, only the last <see cref="Length"/> need be given.</summary>
    public void Add(bool isInbound, ReadOnlySpan<byte> message)
    {
        message = message[..Math.Min(message.Length, Longest)];
        lock (gate)
        {
            int place = (int)(count++ % Length);
            held[place] = (isInbound, message.Length);
            message.CopyTo(bytes.AsSpan(place * Longest));
        }
    }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<(bool IsInbound, string Text)> Read()
    {
        List<(bool IsInbound, byte[] Bytes)> copies = [];
        lock (gate)
        {
            for (long next = Math.Max(0, count - Length); next < count; next++)
            {
                int place = (int)(next % Length);
                copies.Add((held[place].IsInbound, bytes.AsSpan(place * Longest, held[place].Size).ToArray()));
            }
        }

        return [.. copies.Select(copy => (copy.IsInbound, Describe(copy.IsInbound, copy.Bytes)))];
    }
}
