using System.Net;
using System.Text.Json;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Service.Page;
using Reactors.Service.ScanLoop;
using Reactors.Service.Tests.Sensor;
using Reactors.Service.Web;

namespace Reactors.Service.Tests.Web;

public sealed class WebServerTests
{
    private static readonly WebSettings Open = new(new("http://127.0.0.1:0"));

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void Beyond_loopback_it_needs_https_and_a_login_or_the_opt_out()
    {
        using var folder = new ScratchFolder();
        var (plain, secure) = (new Uri("http://0.0.0.0:5080"), new Uri("https://0.0.0.0:5080"));
        var both = Secured(TestIdentity.Create(folder.Root, "page")) with { Url = secure };

        Assert.All([new(plain), both with { Url = plain }, both with { User = null }], (WebSettings settings) =>
            Assert.Contains("web.allowInsecure", Assert.Throws<BadInputException>(() => WebServer.Validate(settings)).Message));
        Assert.Equal([IPAddress.Any], WebServer.Validate(both));
        Assert.Equal([IPAddress.Any], WebServer.Validate(new(plain) { AllowInsecure = true }));
    }

    [Fact]
    public async Task With_a_login_only_the_health_check_answers_a_stranger_and_a_guess_is_slowed_and_logged()
    {
        using var folder = new ScratchFolder();
        var identity = TestIdentity.Create(folder.Root, "page");
        await using var rig = await StartAsync(Secured(identity));
        using var ours = identity.Load();
        using var handler =
            new HttpClientHandler { ServerCertificateCustomValidationCallback = (_, shown, _, _) => ours.Equals(shown) };
        using var http = new HttpClient(handler) { BaseAddress = rig.Host.WebAddress };

        Assert.Equal(HttpStatusCode.Unauthorized, await StatusAsync(http, "api/latest"));
        Assert.Equal(
            HttpStatusCode.Unauthorized, await StatusAsync(http, "metrics", ("Authorization", Basic("operator:guess"u8))));
        Assert.Equal("""{"status":"ok"}""", await http.GetStringAsync("healthz", Cancellation));

        // After the wrong guess even the right login waits, and the rig's clock stands still.
        var right = StatusAsync(http, "api/latest", ("Authorization", Basic("operator:pässword"u8)));
        Assert.NotSame(right, await Task.WhenAny(right, Task.Delay(100, Cancellation)));
        rig.Time.Monotonic.Advance(TimeSpan.FromSeconds(0.25));
        Assert.Equal(HttpStatusCode.OK, await right);
        Assert.Contains("127.0.0.1: Wrong user or password. Failed logins from this address: 1.", rig.Log);
        Assert.Contains(
            ConnectionView.Of(rig.Host.Get<Diagnostics>().Snapshot()), row => row.Detail.StartsWith("1 failed", StringComparison.Ordinal));
    }

    [Fact]
    public async Task Other_sites_can_neither_post_to_it_nor_read_it_under_their_own_name()
    {
        await using var rig = await StartAsync(Open);
        using var http = new HttpClient { BaseAddress = rig.Host.WebAddress };
        using var post =
            new HttpRequestMessage(HttpMethod.Post, "api/latest") { Headers = { { "Origin", "http://other.example" } } };

        Assert.Equal(HttpStatusCode.Forbidden, (await http.SendAsync(post, Cancellation)).StatusCode);
        Assert.Equal(HttpStatusCode.MisdirectedRequest, await StatusAsync(http, "api/latest", ("Host", "other.example")));
        Assert.Equal(HttpStatusCode.OK, await StatusAsync(http, "api/latest", ("Host", "localhost")));
    }

    [Fact]
    public async Task Two_hosts_in_one_process_each_show_their_own_scan_and_metrics()
    {
        await using var sound = await StartAsync(Open);
        await using var failed = await StartAsync(Open, steam: double.NaN);
        using var http = new HttpClient();
        Task<string> Get(SensorRig rig, string path) => http.GetStringAsync(new Uri(rig.Host.WebAddress!, path), Cancellation);

        Assert.InRange(JsonElement.Parse(await Get(sound, "api/latest")).GetProperty("HTS.Conversion").GetDouble(), 0.1, 1);
        Assert.Equal(
            JsonValueKind.Null, JsonElement.Parse(await Get(failed, "api/latest")).GetProperty("HTS.Conversion").ValueKind);
        Assert.Contains("reactors_status{plant=\"live\"} 0", await Get(sound, "metrics"));
        Assert.Contains("reactors_status{plant=\"live\"} 1", await Get(failed, "metrics"));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, await StatusAsync(http, $"{failed.Host.WebAddress}healthz"));
    }

    private static WebSettings Secured(TestIdentity identity) => new(new("https://127.0.0.1:0"))
    {
        User = "operator",
        Password = new(() => "pässword"),
        Certificate = new(identity.CertificateFile, identity.KeyFile),
    };

    private static string Basic(ReadOnlySpan<byte> login) => $"Basic {Convert.ToBase64String(login)}";

    private static async Task<SensorRig> StartAsync(WebSettings web, double steam = 30)
    {
        var rig = new SensorRig(plant => plant with { Web = web });
        rig.Tags.Steam = steam;
        await rig.Host.StartAsync(Cancellation);
        await Eventually.Holds(() => rig.Host.Get<Diagnostics>().Live is not null, "it has scanned");
        return rig;
    }

    private static async Task<HttpStatusCode> StatusAsync(
        HttpClient http, string path, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(HttpMethod.Get, path);
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        using var response = await http.SendAsync(request, Cancellation);
        return response.StatusCode;
    }
}
