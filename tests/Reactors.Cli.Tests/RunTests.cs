using System.Net.Sockets;
using System.Text;

namespace Reactors.Cli.Tests;

/// <summary><c>run</c>, <c>check</c> and <c>browse</c> with no plant to connect to.</summary>
public sealed class RunTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly string nowhere = $"opc.tcp://127.0.0.1:{Loopback.FreePort()}";

    [Fact]
    public async Task It_tells_systemd_that_it_is_ready_feeds_the_watchdog_and_says_that_it_stops()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "systemd is Linux's.");
        using var manager =
            new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified) { ReceiveTimeout = 90_000 };
        manager.Bind(new UnixDomainSocketEndPoint(folder.PathOf("notify")));
        Dictionary<string, string> environment =
            new() { ["NOTIFY_SOCKET"] = folder.PathOf("notify"), ["WATCHDOG_USEC"] = "800000" };
        using var service = ReactorsProcess.Start(environment, Arguments("run"));

        Assert.Equal(["READY=1", "WATCHDOG=1", "WATCHDOG=1"], Messages(manager).Take(3));
        Assert.Equal(0, await service.Terminate());
        Assert.Equal("STOPPING=1", Messages(manager).First(message => message != "WATCHDOG=1"));
        Assert.Contains("Nothing listens at", service.Error);
    }

    [Theory]
    [InlineData("web.url=http://0.0.0.0:5080", "web.allowInsecure")]
    [InlineData("server.url=opc.tcp://0.0.0.0:4841", "other machines")]
    public async Task It_refuses_to_listen_beyond_loopback_without_a_login(string setting, string mend)
    {
        (await CommandLine.Run([.. Arguments("run"), "--set", setting])).Refused(mend);

        var check = await CommandLine.Run([.. Arguments("check"), "--set", setting]);
        Assert.Equal(2, check.ExitCode);
        Assert.Contains(mend, check.Out + check.Error);
    }

    [Theory]
    [InlineData("opcUa.mode=SignAndEncrypt")]
    [InlineData("""server={ "url": "opc.tcp://127.0.0.1:0", "security": "None", "mode": "SignAndEncrypt" }""")]
    public async Task A_mode_beside_no_security_is_refused(string setting) =>
        (await CommandLine.Run([.. Arguments("run"), "--set", setting])).Refused("neither signs nor encrypts");

    [Theory]
    [InlineData("run")]
    [InlineData("browse")]
    public async Task A_plant_file_without_a_server_is_refused(string command) =>
        (await CommandLine.Run(command, folder.Write("plant.json", File.ReadAllText(Repository.Case("verify.json")))))
            .Refused("opcUa");

    [Fact]
    public async Task Check_and_browse_fail_with_the_mend_when_nothing_listens()
    {
        var (check, browse) = (await CommandLine.Run(Arguments("check")), await CommandLine.Run("browse", nowhere));

        Assert.Equal((1, 1), (check.ExitCode, browse.ExitCode));
        Assert.All([check.Out, browse.Error], text => Assert.Contains("Check the port", text));
    }

    [Theory]
    [InlineData("http://127.0.0.1:4840", "opc.tcp://")]
    [InlineData("opc.tcp://me:hunter2@127.0.0.1", "must not hold a login")]
    public async Task Browse_refuses_a_wrong_address_and_repeats_no_password(string address, string mend)
    {
        var outcome = await CommandLine.Run("browse", address);

        outcome.Refused(mend);
        Assert.DoesNotContain("hunter2", outcome.Error);
    }

    public void Dispose() => folder.Dispose();

    private static IEnumerable<string> Messages(Socket socket)
    {
        var buffer = new byte[256];
        while (true)
        {
            yield return Encoding.ASCII.GetString(buffer, 0, socket.Receive(buffer));
        }
    }

    private string[] Arguments(string command) =>
    [
        command, Repository.Case("live.json"),
        "--set", $"dataDirectory={folder.Root}",
        "--set", $"opcUa.endpoint={nowhere}",
        "--set", $"influx.url=http://127.0.0.1:{Loopback.FreePort()}",
        "--set", $"web.url=http://127.0.0.1:{Loopback.FreePort()}",
    ];
}
