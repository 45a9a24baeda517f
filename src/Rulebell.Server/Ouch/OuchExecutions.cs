using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Rulebell.Server.Connections;
using Rulebell.Server.Journal;

namespace Rulebell.Server.Ouch;

/// <summary>Whom to tell if a trade is broken, and by which token.</summary>
internal readonly record struct OuchExecution(long Trade, int Account, UInt128 Token, UInt128 ClientId);

/// <summary>A day's executions in the order of their trades. Any of them can be broken until the day ends, so they wait on disk.</summary>
internal sealed class OuchExecutions(DataFolder folder) : IDisposable
{
    private static readonly int Size = Unsafe.SizeOf<OuchExecution>();

    private readonly OutboundLog log = new(folder);

    public void Add(in OuchExecution execution) => MemoryMarshal.Write(log.Append(Size), execution);

    public IEnumerable<OuchExecution> Of(long trade)
    {
        log.Publish();
        long low = 0;
        for (long high = log.Count; low < high;)
        {
            long middle = (low + high) / 2;
            (low, high) = Read(middle).Trade < trade ? (middle + 1, high) : (low, middle);
        }

        for (; low < log.Count && Read(low) is var execution && execution.Trade == trade; low++)
            yield return execution;
    }

    public void Dispose() => log.Dispose();

    private OuchExecution Read(long index)
    {
        Span<byte> record = stackalloc byte[sizeof(ushort) + Size];
        log.Read(index * record.Length, record);
        return MemoryMarshal.Read<OuchExecution>(record[sizeof(ushort)..]);
    }
}
