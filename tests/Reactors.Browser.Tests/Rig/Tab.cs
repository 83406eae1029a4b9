using System.Collections.Concurrent;
using System.Globalization;
using Microsoft.Playwright;

namespace Reactors.Browser.Tests.Rig;

/// <summary>The page in a browser tab. On closing it fails the test for any console error, and any request to another server.</summary>
public sealed class Tab : IAsyncDisposable
{
    /// <summary>Milliseconds. It only ends a hang.</summary>
    public const int Patience = 60_000;

    private const string FailedConnection = "Failed to load resource: net::ERR_";

    private readonly ConcurrentQueue<string> errors = [];
    private readonly ConcurrentQueue<string> requests = [];
    private Uri? address;

    internal Tab(IPage page)
    {
        Page = page;
        page.SetDefaultTimeout(Patience);
        page.PageError += (_, error) => errors.Enqueue(error);
        page.Request += (_, request) => requests.Enqueue(request.Url);
        page.Console += (_, message) =>
        {
            if (message.Type is "error" or "warning")
            {
                errors.Enqueue(message.Text);
            }
        };
    }

    public IPage Page { get; }

    /// <summary>Set it in a test that takes the service away: the browser itself logs each connection that fails.</summary>
    public bool ExpectsOutage { get; set; }

    public ILocator Status => Page.GetByRole(AriaRole.Status, new() { Name = "Status" });

    public ILocator Alarms => Page.GetByRole(AriaRole.Status, new() { Name = "Alarms" });

    public ILocator this[string selector] => Page.Locator(selector);

    /// <summary>Returns once the page is laid out for its plant.</summary>
    public async Task Open(Uri server)
    {
        address = server;
        await Page.GotoAsync(server.ToString());
        await this[".train"].WaitForAsync();
    }

    public Task Switch(string view) => Page.GetByRole(AriaRole.Link, new() { Name = view }).ClickAsync();

    public ILocator Button(string name) => Page.GetByRole(AriaRole.Button, new() { Name = name, Exact = true });

    /// <summary>A variable's figure on the diagram.</summary>
    public ILocator Figure(string variable) => this[$"[data-variable='{variable}']"].First;

    /// <summary>Waits until the diagram shows a number for a variable that meets a condition, and returns it.</summary>
    public async Task<double> Number(string variable, Func<double, bool> condition)
    {
        double number = double.NaN;
        await Eventually.Holds(IsShown, $"the page shows the expected {variable}");
        return number;

        async Task<bool> IsShown()
        {
            string text = await Figure(variable).Locator(".value").TextContentAsync() ?? "";
            return double.TryParse(text.Split(' ')[0], CultureInfo.InvariantCulture, out number) && condition(number);
        }
    }

    public Task Shows(string variable, double value, double tolerance) => Number(variable, shown => Math.Abs(shown - value) <= tolerance);

    public async ValueTask DisposeAsync()
    {
        await Page.CloseAsync();
        Assert.DoesNotContain(errors, error => !(ExpectsOutage && error.StartsWith(FailedConnection, StringComparison.Ordinal)));
        Assert.All(requests, request => Assert.Equal(address?.Authority, new Uri(request).Authority));
    }
}
