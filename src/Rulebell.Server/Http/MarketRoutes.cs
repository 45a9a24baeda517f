using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Rulebell.Engine.Values;
using Rulebell.Formats.Input;
using Rulebell.Formats.Narration;
using Rulebell.Server.Connections;
using Rulebell.Server.History;
using static Microsoft.AspNetCore.Http.StatusCodes;

namespace Rulebell.Server.Http;

/// <summary>The routes that show the market and its orders as they stand.</summary>
internal sealed class MarketRoutes(Site site)
{
    public void MapTo(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/securities", ListAsync).WithSummary("Every security, with its state, quote and bands.");
        routes.MapGet("/api/books/{*symbol}", BookAsync).WithSummary("A security's book by price. Only the operator sees hidden size.");
        routes.MapGet("/api/orders/{*id}", Order).WithSummary("An order, live or done, with its events. MEMBER/ID says whose.");
    }

    /// <summary>The server leaves an escaped slash as it is, to keep it apart from those of the path.</summary>
    private static string Unescape(string name) => name.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase);

    private Task<List<SecurityView>> ListAsync() => site.Sequencer.AskAsync(desk => Enumerable.Range(1, desk.Exchange.SymbolCount)
        .Select(number => new SecurityView(desk.Exchange.StateOf(new SymbolId(number)))).ToList());

    private async Task<BookView> BookAsync(HttpContext context, string symbol, int depth = int.MaxValue)
    {
        bool seesHidden = Guard.MemberOf(context) is null;
        if (depth < 1)
            throw new InputException("depth is from 1");
        return await site.Sequencer.AskAsync(
                desk => desk.Day.Find(Unescape(symbol)) is { IsNone: false } id ? new BookView(desk.Exchange, id, depth, seesHidden) : null)
            ?? throw Guard.Refuse(Status404NotFound, $"unknown symbol {Wording.Quote(symbol)}");
    }

    private OrderView Order(HttpContext context, string id)
    {
        string? viewer = Guard.MemberOf(context);
        using var stored = new StoredEvents(site.Folder.Path);
        return new OrderSearch(Unescape(id), viewer).Run(stored).Orders switch
        {
            [] => throw Guard.Refuse(Status404NotFound, $"no order is called {Wording.Quote(id)}"),
            [(var member, Inquiry { Lives: var lives })] =>
                new OrderView(lives.LastOrDefault(life => life.IsOpen) ?? lives[^1], member, viewer),
            var several => throw Guard.Refuse(
                Status409Conflict, $"several members have an order {Wording.Quote(id)}; say whose, as in {several[^1].Member}/{id}"),
        };
    }
}
