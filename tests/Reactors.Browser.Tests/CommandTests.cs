using System.Net;
using System.Net.Http.Json;
using System.Text;
using System.Text.Json.Nodes;
using Microsoft.Playwright;
using Reactors.Browser.Tests.Rig;
using static Microsoft.Playwright.Assertions;

namespace Reactors.Browser.Tests;

/// <summary>The page as the commands serve it, each in a process of its own.</summary>
public sealed class CommandTests(Chromium chromium)
{
    [Fact]
    public async Task What_is_done_on_the_twins_page_shows_on_the_sensors_which_goes_stale_and_recovers_with_its_process()
    {
        await using var twinTab = await chromium.NewTab();
        await using var sensorTab = await chromium.NewTab();
        using var folder = new ScratchFolder();
        string file = folder.Write("plant.json", Plants.OneBed.Replacing(":4840", $":{Loopback.FreePort()}").Text);
        Uri twinPage = new($"http://127.0.0.1:{Loopback.FreePort()}"), sensorPage = new($"http://127.0.0.1:{Loopback.FreePort()}");
        sensorTab.ExpectsOutage = true;

        using var twin = ReactorsProcess.Start("twin", file, "--set", $"web.url={twinPage}");
        using var sensor = ReactorsProcess.Start("run", file, "--set", $"web.url={sensorPage}");
        await twin.WaitForLine("Page: ");
        await twinTab.Open(twinPage);
        await Expect(twinTab["#role"]).ToHaveTextAsync("Simulated plant");
        await twinTab.Switch("Engineer");
        await sensor.WaitForLine("The page is at");
        await sensorTab.Open(sensorPage);
        await sensorTab.Shows("Feed.Temperature", 350, tolerance: 2);

        var temperature = twinTab.Page.GetByRole(AriaRole.Spinbutton, new() { Name = "Feed temperature" });
        await temperature.FillAsync("5000");
        await temperature.PressAsync("Enter");
        await Expect(twinTab[".handles .refusal"]).ToHaveTextAsync("Feed.Temperature must be from -43.15 to 1526.85 °C.");
        await temperature.FillAsync("360");
        await temperature.PressAsync("Enter");
        await sensorTab.Shows("Feed.Temperature", 360, tolerance: 2);

        await twinTab.Page.GetByLabel("Kind of fault").SelectOptionAsync("Fault.TI102.Bad");
        await twinTab.Button("Break it").ClickAsync();
        await Expect(sensorTab.Status).ToContainTextAsync("TI102 (HTS.T2): bad quality");

        sensor.Kill();
        await twinTab.Button("Pause").ClickAsync();
        await Expect(twinTab["#simulated-time"]).ToContainTextAsync("at 0×");
        await ExpectNoOutageAfterALeap(twinPage);
        await Expect(sensorTab.Status).ToContainTextAsync("Not live");
        await Expect(sensorTab.Figure("Feed.Temperature")).ToHaveTextAsync("—");
        using var restarted = ReactorsProcess.Start("run", file, "--set", $"web.url={sensorPage}");
        await ExpectOtherSitesRefused(twinPage);
        await sensorTab.Shows("Feed.Temperature", 360, tolerance: 2);
        await sensorTab.Switch("Engineer");
        await Expect(sensorTab[".connections"]).ToContainTextAsync("opc.tcp://127.0.0.1");
        await Expect(sensorTab["tr[data-tag=TI102] .health"]).ToContainTextAsync("bad quality");

        await twinTab.Button("Mend TI102 · HTS T2 bad").ClickAsync();
        await Expect(twinTab["tr[data-tag=TI102] .health"]).ToHaveTextAsync("ok");
        await twinTab.Page.CloseAsync();
        await twin.Terminate();
    }

    private static async Task ExpectNoOutageAfterALeap(Uri twin)
    {
        using var client = new HttpClient { BaseAddress = twin };
        double before = await Newest();
        using var leap = await client.PostAsJsonAsync("page/twin", new JsonObject { ["Simulation.Advance"] = 2 });
        await Eventually.Holds(async () => await Newest() > before + 119, "the twin has leapt by 2 min");

        var trends = await client.GetFromJsonAsync<JsonNode>($"page/trends?name=HTS.Hotspot&from={before - 60:0}&to={before + 130:0}");
        var values = trends!["HTS.Hotspot"]!["estimate"]!["y"]!.AsArray();
        Assert.True(values.Count > 3);
        Assert.DoesNotContain(null, values);

        async Task<double> Newest() => (double)(await client.GetFromJsonAsync<JsonNode>("page/state"))!["newest"]!;
    }

    private static async Task ExpectOtherSitesRefused(Uri twin)
    {
        using var client = new HttpClient { BaseAddress = twin };
        Assert.Equal(HttpStatusCode.Forbidden, await Post("application/json", "cross-site", """{ "Feed.Temperature": 300 }"""));
        Assert.Equal(HttpStatusCode.UnsupportedMediaType, await Post("text/plain", null, """{ "Feed.Temperature": 300 }"""));
        Assert.Equal(HttpStatusCode.BadRequest, await Post("application/json", "same-origin", """{ "Feed.Temperature": "hot" }"""));
        Assert.Equal(HttpStatusCode.BadRequest, await Post("application/json", "same-origin", """{ "HTS.Hotspot": 300 }"""));
        Assert.Equal(HttpStatusCode.OK, await Post("application/json", "same-origin", """{ "Simulation.Speed": 1 }"""));

        async Task<HttpStatusCode> Post(string type, string? site, string body)
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, "page/twin");
            request.Content = new StringContent(body, Encoding.UTF8, type);
            request.Headers.TryAddWithoutValidation("Sec-Fetch-Site", site is null ? [] : [site]);
            using var response = await client.SendAsync(request, TestContext.Current.CancellationToken);
            return response.StatusCode;
        }
    }
}
