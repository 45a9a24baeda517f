using Deque.AxeCore.Playwright;
using Microsoft.Playwright;

namespace Rulebell.Web.Tests;

/// <summary>
/// A test with a server and a laptop-sized tab of its own. It fails if the page throws, or asks any other server for anything.
/// </summary>
public abstract class BrowserTest(Chromium chromium) : IAsyncDisposable
{
    protected const string Market = """
        date 2017-11-01
        security ABC close=10.00 tier=1 listed=here
        security XYZ close=50.00
        security NEWCO listed=here issue-price=20.00
        10:00:00 print ABC 100 10.00
        """;

    private readonly List<string> faults = [];
    private IBrowserContext context;

    protected IPage Page { get; private set; }

    private protected ServedTool Server { get; private set; }

    public async ValueTask DisposeAsync()
    {
        if (context is not null)
            await context.DisposeAsync();
        Server?.Dispose();
        GC.SuppressFinalize(this);
        Assert.Empty(faults);
    }

    protected static ILocatorAssertions Expect(ILocator part) => Assertions.Expect(part);

    protected async Task ServeAsync(string setup = Market, string credentials = null, params string[] more)
    {
        await chromium.StartAsync();
        Server = new ServedTool(setup, credentials, more);
    }

    /// <summary>Opens a view in a new tab, which has none of an earlier one's credentials.</summary>
    protected async Task OpenAsync(string view, string name = null, string password = null)
    {
        if (context is not null)
            await context.DisposeAsync();
        string origin = $"http://127.0.0.1:{Server.Port}/";
        context = await (await chromium.StartAsync()).NewContextAsync(new()
        {
            BaseURL = origin,
            ViewportSize = new() { Width = 1366, Height = 768 },
            ColorScheme = ColorScheme.Dark,
            HttpCredentials = name is null ? null : new() { Username = name, Password = password },
        });
        Page = await context.NewPageAsync();
        Page.PageError += (_, fault) => faults.Add(fault);
        Page.Request += (_, request) => faults.AddRange(request.Url.StartsWith(origin, StringComparison.Ordinal) ? [] : [request.Url]);
        await Page.GotoAsync(view);
        await Expect(Page.Locator("#clock")).ToBeVisibleAsync();
    }

    protected ILocator Panel(string title) => Page.GetByRole(AriaRole.Region, new() { Name = title, Exact = true });

    protected Task PressAsync(string button) => Page.GetByRole(AriaRole.Button, new() { Name = button, Exact = true }).ClickAsync();

    protected Task FollowAsync(string link) => Page.GetByRole(AriaRole.Link, new() { Name = link, Exact = true }).First.ClickAsync();

    protected Task TypeAsync(string label, string text) =>
        Page.GetByRole(AriaRole.Textbox, new() { Name = label, Exact = true }).FillAsync(text);

    protected async Task SendOrderAsync(string side, string id, string quantity, string price)
    {
        await Panel("Order ticket").GetByLabel("Side").SelectOptionAsync(side);
        await TypeAsync("Quantity", quantity);
        await TypeAsync("Limit price", price);
        await TypeAsync("Order id", id);
        await PressAsync($"Send {side} order");
        await Expect(Page.GetByLabel("Order id")).ToHaveValueAsync("");
    }

    /// <summary>Has axe check the page in both themes. If RULEBELL_SCREENSHOTS names a folder, pictures of both go there.</summary>
    protected async Task InspectAsync(string view)
    {
        foreach (string theme in new[] { "dark", "light" })
        {
            await Expect(Page.Locator("html")).ToHaveAttributeAsync("data-theme", theme);
            if (Environment.GetEnvironmentVariable("RULEBELL_SCREENSHOTS") is { } folder)
                await Page.ScreenshotAsync(new() { Path = Path.Combine(folder, $"{view}-{theme}.png") });
            string[] findings =
            [
                .. from finding in (await Page.RunAxe()).Violations
                   where finding.Impact is "serious" or "critical"
                   select $"{view}, {theme}: {finding.Help}: {finding.Nodes[0].Html}",
            ];
            Assert.True(findings is [], string.Join('\n', findings));
            await Page.Locator("#theme").DispatchEventAsync("click");
        }
    }
}
