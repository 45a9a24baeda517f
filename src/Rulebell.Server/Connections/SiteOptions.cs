using System.Net;
using System.Net.Security;
using Rulebell.Server.Access;

namespace Rulebell.Server.Connections;

/// <summary>Where the server listens, and whom it lets in.</summary>
internal sealed record SiteOptions
{
    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>The ports that were asked for, by the name of their option; 0 takes a free one.</summary>
    public IReadOnlyDictionary<string, int> Ports { get; init; } = new Dictionary<string, int>();

    /// <summary>The names by which HTTP clients may call this server, besides its addresses.</summary>
    public IReadOnlyList<string> HostNames { get; init; } = [];

    public Credentials Credentials { get; init; } = Credentials.None;

    /// <summary>With one, every TCP port speaks TLS.</summary>
    public SslStreamCertificateContext? Certificate { get; init; }

    public Limits Limits { get; init; } = new();

    /// <summary>Where a service listens, as a user would give it to a client.</summary>
    public string AddressOf(string service, int port) => service == "http"
        ? $"{(Certificate is null ? "http" : "https")}://{new IPEndPoint(Address, port)}/"
        : $"{new IPEndPoint(Address, port)}";
}
