using Rulebell.Server.Connections;

namespace Rulebell.Server;

/// <summary>The gateways, in the order in which they follow each batch.</summary>
internal static class GatewayList
{
    public static List<Gateway> Create(Site site, ServerOptions options)
    {
        List<Gateway> gateways = [];
        return gateways;
    }
}
