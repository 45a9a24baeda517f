namespace Rulebell.Formats.Itch;

/// <summary>Cuts a file into ITCH messages.</summary>
internal abstract class ItchFraming
{
    /// <summary>The offset in the file of the latest message's length prefix.</summary>
    public long Offset { get; protected set; }

    /// <summary>What the user should know about the file, as far as it has been read.</summary>
    public virtual IEnumerable<string> Warnings => [];

    /// <summary>The next message, valid until the next call; empty at the end of the file.</summary>
    public abstract ReadOnlySpan<byte> Next();
}
