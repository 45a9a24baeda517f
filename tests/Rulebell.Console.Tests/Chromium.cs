using Microsoft.Playwright;

[assembly: AssemblyFixture(typeof(Rulebell.Web.Tests.Chromium))]

namespace Rulebell.Web.Tests;

/// <summary>One real browser for all the tests, started when the first needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    private static readonly string Program = Environment.GetEnvironmentVariable("RULEBELL_CHROMIUM") ?? "/usr/bin/chromium";

    private readonly Lazy<Task<(IPlaywright Driver, IBrowser Browser)>> started = new(async () =>
    {
        IPlaywright driver = await Playwright.CreateAsync();
        Assertions.SetDefaultExpectTimeout(30_000);
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = Program, Args = ["--disable-gpu"] }));
    });

    public async Task<IBrowser> StartAsync()
    {
        Assert.SkipUnless(File.Exists(Program), "Needs Chromium: install Debian's chromium, or set RULEBELL_CHROMIUM to the program.");
        return (await started.Value).Browser;
    }

    public async ValueTask DisposeAsync()
    {
        if (!started.IsValueCreated)
            return;
        (IPlaywright driver, IBrowser browser) = await started.Value;
        await browser.DisposeAsync();
        driver.Dispose();
    }
}
