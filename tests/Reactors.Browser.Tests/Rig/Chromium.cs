using Microsoft.Playwright;
using Reactors.Browser.Tests.Rig;

[assembly: AssemblyFixture(typeof(Chromium))]

// These tests mostly wait for the page to ask again, so more of them run at once than there are cores.
[assembly: Xunit.v3.Parallelization(MaxThreads = 5)]

namespace Reactors.Browser.Tests.Rig;

/// <summary>One headless Chromium from the PATH for all tests, started by the first that needs it.</summary>
public sealed class Chromium : IAsyncDisposable
{
    // Without these it calls its maker on starting.
    private static readonly string[] Offline =
        ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"];

    private readonly Lock starting = new();
    private Task<(IPlaywright Driver, IBrowser Browser)>? running;

    /// <summary>Skips the test where there is no Chromium.</summary>
    public async Task<Tab> NewTab(int width = 1920, int height = 1080)
    {
        string program = Prerequisite.Program("chromium");
        lock (starting)
        {
            running ??= Start(program);
        }

        var (_, browser) = await running;
        return new(await browser.NewPageAsync(new() { ViewportSize = new() { Width = width, Height = height }, TimezoneId = "UTC" }));
    }

    public async ValueTask DisposeAsync()
    {
        if (running is { IsCompletedSuccessfully: true })
        {
            var (driver, browser) = await running;
            await browser.DisposeAsync();
            driver.Dispose();
        }
    }

    private static async Task<(IPlaywright, IBrowser)> Start(string program)
    {
        Assertions.SetDefaultExpectTimeout(Tab.Patience);
        var driver = await Playwright.CreateAsync();
        return (driver, await driver.Chromium.LaunchAsync(new() { ExecutablePath = program, Args = Offline }));
    }
}
