using Rulebell.Server.Sequencing;

namespace Rulebell.Server.Connections;

/// <summary>
/// A protocol's way in and out. It is made, then follows the day's stored batches, then is started, then follows new ones.
/// It writes to clients only from <see cref="Follow"/>, apart from session messages, so nothing leaves before it is durable.
/// </summary>
internal abstract class Gateway : IFollower, IDisposable
{
    public abstract void Follow(Batch batch);

    /// <summary>Starts to listen, with <see cref="Site.Listen"/>.</summary>
    public abstract void Start();

    /// <summary>Called last: the sequencer has stopped, and every connection has ended.</summary>
    public abstract void Dispose();
}
