using System.Net;

namespace Rulebell.Web.Tests;

public sealed class AccessTests(Chromium chromium) : BrowserTest(chromium)
{
    private const string Token = "a-token-for-this-test";

    private const string Credentials = $"""
        operator = "{Token}"
        [[member]]
        name = "ACME"
        password = "one"
        """;

    [Fact]
    public async Task A_member_sees_no_hidden_size_no_other_s_orders_and_no_operator_s_controls()
    {
        await ServeAsync(Market, Credentials);
        using var own = new ApiClient(Server.Port, $"Bearer {Token}");
        using ApiClient member = ApiClient.OfMember(Server.Port, "ACME", "one");
        own.Play(
            "sell secret1 900 ABC 10.02 show=100 member=BETA", "sell secret2 700 ABC 10.03 hidden member=BETA",
            "10:00:01 buy secret3 100 ABC 10.02 member=GAMMA", "10:00:02 wait");
        Assert.Equal(HttpStatusCode.Unauthorized, Server.Api.Send("/").Status);
        Assert.Equal(HttpStatusCode.Forbidden, member.Send("/api/scenario").Status);

        await OpenAsync("security?symbol=ABC", "ACME", "one");
        await SendOrderAsync("buy", "mine", "100", "10.02");
        await Expect(Panel("Fills")).ToContainTextAsync("mine");
        await Expect(Panel("Depth").Locator("tr.ask")).ToHaveTextAsync(["ask 10.02 100"], new() { UseInnerText = true });
        await Expect(Page.Locator("body")).Not.ToContainTextAsync("secret");
        await Expect(Page.GetByText("Halt", new() { Exact = true })).ToHaveCountAsync(0);

        await FollowAsync("10:00:02.000");
        await Expect(Panel("Order mine of ACME")).ToContainTextAsync("Bought 100 at 10.02, taking liquidity");
        await Expect(Page.Locator("body")).Not.ToContainTextAsync("secret");
        await Page.GoBackAsync();
        await FollowAsync("10:00:01.000");
        await Expect(Page.Locator("main")).ToContainTextAsync("100 traded at 10.02.");
        await Expect(Page.Locator("body")).Not.ToContainTextAsync("secret");
        await Page.GotoAsync("why?order=BETA/secret1");
        await Expect(Page.Locator("main")).ToContainTextAsync("no order");
        await Page.GotoAsync("operator");
        await Expect(Page.Locator("main")).ToHaveTextAsync("Operator This page is for the operator.", new() { UseInnerText = true });

        await OpenAsync("security?symbol=ABC", "operator", Token);
        await Expect(Panel("Depth")).ToContainTextAsync("700");
        await PressAsync("Cancel secret2");
        await Expect(Panel("Depth")).Not.ToContainTextAsync("10.03");
    }

    [Fact]
    public async Task The_page_says_that_the_server_has_gone_and_comes_back_with_it()
    {
        await ServeAsync();
        await OpenAsync("security?symbol=ABC");
        await Expect(Page.Locator("#offline")).ToBeHiddenAsync();
        Server.Stop();
        try
        {
            await Expect(Page.GetByText("Connection lost")).ToBeVisibleAsync();
        }
        finally
        {
            Server.Start();
        }

        Server.Api.Play("10:01 print ABC 200 10.07");
        await Expect(Page.Locator("#last")).ToHaveTextAsync("10.07");
        await Expect(Page.Locator("#offline")).ToBeHiddenAsync();
        await Expect(Panel("Tape").Locator("tbody tr")).ToHaveCountAsync(2);
    }
}
