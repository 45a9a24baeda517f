namespace Rulebell.Server.Ouch;

/// <summary>An inbound message of either version, with its fields as they were sent. Those that its type lacks are zero.</summary>
internal record struct OuchRequest
{
    public const char Enter = 'O', Replace = 'U', Cancel = 'X', Modify = 'M', Query = 'Q', TradeNow = 'N';

    public char Type { get; set; }

    /// <summary>The token or UserRefNum that an enter or a replace gives its order.</summary>
    public UInt128 Token { get; set; }

    /// <summary>The order that a replace, cancel or modify is about.</summary>
    public UInt128 Existing { get; set; }

    public char Side { get; set; }

    public long Shares { get; set; }

    /// <summary>The symbol's eight bytes.</summary>
    public ulong Stock { get; set; }

    /// <summary>In hundredths of a cent.</summary>
    public ulong Price { get; set; }

    /// <summary>Seconds in 4.2, and a letter in 5.0.</summary>
    public uint TimeInForce { get; set; }

    public char Display { get; set; }

    public char Capacity { get; set; }

    public char Iso { get; set; }

    public char Cross { get; set; }

    /// <summary>4.2 only, as are the two that follow.</summary>
    public uint Firm { get; set; }

    public uint MinQuantity { get; set; }

    public char CustomerType { get; set; }

    /// <summary>5.0 only, as are the options.</summary>
    public UInt128 ClientId { get; set; }

    public ReadOnlyMemory<byte> Options { get; set; }
}
