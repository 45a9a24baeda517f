using System.Buffers.Binary;

namespace Rulebell.Formats.Wire;

/// <summary>The whole messages at the start of some bytes, each of which follows its length in two bytes.</summary>
internal ref struct Frames(ReadOnlySpan<byte> bytes)
{
    /// <summary>What comes after the current message; in the end, a message that is not yet whole.</summary>
    public ReadOnlySpan<byte> Rest { get; private set; } = bytes;

    /// <summary>The message, without its length.</summary>
    public ReadOnlySpan<byte> Current { get; private set; }

    public readonly Frames GetEnumerator() => this;

    public bool MoveNext()
    {
        if (!BinaryPrimitives.TryReadUInt16BigEndian(Rest, out ushort length) || Rest.Length < MessageWriter.PrefixLength + length)
            return false;
        Current = Rest.Slice(MessageWriter.PrefixLength, length);
        Rest = Rest[(MessageWriter.PrefixLength + length)..];
        return true;
    }
}
