using System.Text.RegularExpressions;
using Reactors.Interop.Tests.Live;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Tests.Fixtures;

namespace Reactors.Interop.Tests.Installation;

/// <summary>The files for systemd, moved under a scratch folder. The test stands in for systemd and for the change of user.</summary>
public sealed class ServiceUnitTests
{
    private const string Password = "two words, a $ and a \"";

    private static readonly string Unit = File.ReadAllText(Repository.PathOf("deploy", "reactors.service"));

    [Fact]
    public async Task The_certificate_that_check_makes_is_the_one_with_which_the_service_connects()
    {
        string bash = Prerequisite.Program("bash");
        using var root = new ScratchFolder();
        var identity = TestIdentity.Create(root.Root, "server");
        var trusted = Directory.CreateDirectory(root.PathOf("trusted")).FullName;
        await using var plant = new ServedTags(ServedTags.Open with
        {
            Security = [ChannelSecurity.Of(SecurityPolicy.Basic256Sha256)],
            Certificates = new(identity.Folder()) { Trust = [trusted] },
            Users = [new("sensor") { Password = Password }],
        });
        using var site = new Site(plant.Server.Url).Quick();
        site.File["opcUa"]!["security"] = null;
        site.File["opcUa"]!["trust"] = identity.CertificateFile;
        site.File["opcUa"]!["user"] = "sensor";
        site.File["opcUa"]!["password"] = "env:PLANT_PASSWORD";
        Array.ForEach(["etc/reactors", "var/lib/reactors"], folder => Directory.CreateDirectory(root.PathOf(folder)));
        root.Write("etc/reactors/plant.json", site.File.ToJsonString());
        root.Write("etc/reactors/secrets.env", $"# Saved on Windows\r\nPLANT_PASSWORD='{Password}'\r\n");
        string Moved(string text) => Regex.Replace(text, "/(etc|var/lib)/reactors", path => root.Root + path);

        // The check must fail, since the plant does not trust us yet.
        string script = Moved(File.ReadAllText(Repository.PathOf("deploy", "reactorsctl"))).Replace(
            "exec runuser -u \"$user\" -- /opt/reactors/reactors", $"! dotnet '{Path.Combine(AppContext.BaseDirectory, "reactors.dll")}'");
        string report = await Tool.RunAsync(root.Root, bash, "--posix", "-c", script, "reactorsctl", "check");
        File.Copy(Regex.Match(report, @"add (\S+) to its trusted").Groups[1].Value, Path.Combine(trusted, "sensor.der"));

        var environment = Settings("Environment").Select(line => Moved(line).Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        environment["PLANT_PASSWORD"] = Password;
        using var service = ReactorsProcess.Start(environment, Moved(Settings("ExecStart").Single()).Split(' ')[1..]);
        Assert.Contains("Connected to", await service.WaitForLine("onnect"));
    }

    [Fact]
    public void No_exit_stops_the_restarts()
    {
        Assert.Equal(["always", "0"], [.. Settings("Restart"), .. Settings("StartLimitIntervalSec")]);
        Assert.Empty(Settings("RestartPreventExitStatus"));
    }

    private static IEnumerable<string> Settings(string key) =>
        Regex.Matches(Unit, $"(?m)^{key}=(.*)$").Select(line => line.Groups[1].Value);
}
