using System.Net;
using System.Net.Sockets;
using System.Text.Json;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;
using static Reactors.Cli.Tests.CommandLine;

namespace Reactors.Cli.Tests;

public sealed class DemoTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public async Task The_demo_has_found_the_truth_names_a_broken_thermocouple_and_leaves_nothing_behind()
    {
        using var temporary = new ScratchFolder();
        using var busy = new TcpListener(IPAddress.Loopback, 0);
        busy.Start();
        int port = ((IPEndPoint)busy.LocalEndpoint).Port;
        using var demo = ReactorsProcess.Start(
            new Dictionary<string, string> { ["TMPDIR"] = temporary.Root }, "demo", "--port", $"{port}");
        var page = new Uri((await demo.WaitForLine("Page: "))["Page: ".Length..]);
        string[] nodes = ["HTS.Hotspot", "HTS.Activity", "Fault.TI103.Bias"];
        await using var twin = new TagClient(
            new((await demo.WaitForLine("OPC UA: "))["OPC UA: ".Length..]) { Policy = OpcUa.Security.SecurityPolicy.None },
            nodes.Select(name => TagAddress.Parse($"nsu=urn:reactors:shift-train;s={name}")),
            TimeProvider.System);
        using var http = new HttpClient { BaseAddress = page };

        await demo.WaitForLine("0 normal");
        await Eventually.Holds(async () => (await twin.ReadAsync(Cancellation))[0].Status.IsGood, "the twin answers");
        var truth = await twin.ReadAsync(Cancellation);
        var latest = JsonElement.Parse(await http.GetStringAsync(new Uri("/api/latest", UriKind.Relative), Cancellation));

        // The plant file says 0.6.
        Assert.NotEqual(port, page.Port);
        Assert.Equal(truth[0].Value, latest.GetProperty("HTS.Hotspot").GetDouble(), 2.0);
        Assert.Equal(truth[1].Value, latest.GetProperty("HTS.Activity").GetDouble(), 0.08);
        Assert.InRange(latest.GetProperty("Heartbeat").GetDouble(), 500, 5000);

        Assert.True((await twin.WriteAsync([new(2, 10)], Cancellation))[0].IsGood);
        await demo.WaitForLine("4 TI103");
        Assert.Equal(0, await demo.Terminate());
        Assert.Empty(Directory.EnumerateFileSystemEntries(temporary.Root));
    }

    [Fact]
    public async Task The_demo_ends_by_itself_after_its_duration()
    {
        string output = (await Run("demo", "--duration", "0.2 s", "--port", "0")).Succeeded();

        Assert.StartsWith("Page: http://127.0.0.1:", output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--speed", "-1", "from 0 to 1000000")]
    [InlineData("--speed", "NaN", "must be a number")]
    [InlineData("--duration", "20", "needs its unit")]
    [InlineData("--port", "70000", "from 0 to 65535")]
    public async Task A_wrong_option_is_refused(string option, string value, string mend) =>
        (await Run("demo", option, value)).Refused(option, mend);
}
