using System.Security.Cryptography.X509Certificates;
using System.Text.Json.Nodes;
using Reactors.Interop.Tests.Protocol;
using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Types;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Service.Commissioning;
using Reactors.Testing.NodeOpcUa;

namespace Reactors.Interop.Tests.Live;

/// <summary><c>check</c> and <c>browse</c> on the first day at a plant.</summary>
public sealed class CommissioningTests(NodePeers peers) : IClassFixture<NodePeers>
{
    [Fact]
    public async Task A_sound_site_passes_and_nothing_is_written()
    {
        using var influx = await InfluxServer.StartAsync();
        await influx.QueryAsync("CREATE DATABASE reactors");
        var plant = await peers.PlantAsync(Site.Plant);
        using var site = new Site(plant.Endpoint, influx.Url).Quick();

        string report = (await site.Finish(0, "check")).Out;

        Assert.Matches(@"TI100 +in +Feed.Temperature +350.5 +degC +Float +Good +read *\n", report);
        Assert.Matches(@"UY123 +out +Heartbeat +0 +UInt32 +Good +read/write", report);
        Assert.Contains("takes writes to \"reactors\"", report);
        Assert.Empty(await plant.WritesAsync("XY120"));
        Assert.Empty(await influx.QueryAsync("SHOW MEASUREMENTS", "reactors"));
        Assert.Equal(0, (await plant.SessionsAsync()).Open);
    }

    [Fact]
    public async Task Every_problem_is_listed_at_once_with_its_mend()
    {
        var plant = await peers.PlantAsync(new(
        [
            new("TI100", "Float", 350) { NumericId = 42 },
            new("PI100", "String", 27),
            new("FI100", "Double", 84_000),
            new("FI101", "Double", -20),
            new("AI100", "Double", 16.3) { NumericId = 7001 },
            new("XY120") { Writable = false },
            new(Site.StatusTag),
        ]));
        await plant.SetAsync("FI100", 84_000, "BadSensorFailure");
        await plant.SetAsync("AI100", 16.3, "UncertainLastUsableValue");
        using var site = new Site(plant.Endpoint, new($"http://127.0.0.1:{Loopback.FreePort()}")).Quick();
        site.File["web"]!["url"] = $"http://127.0.0.1:{plant.Port}";
        site.File["outputs"]![3]!["node"] = "ns=2;i=7001";

        string report = (await site.Finish(1, "check")).Out;

        string[] expected =
        [
            "TI100 .* Plant/TI100.*\"node\": \"nsu=urn:example:plant;i=42\"",
            "PI100 .* type String",
            "FI100 .* BadSensorFailure. Check the instrument",
            "FI101 .* out of range: -20 t/h. Check that the tag is in \"t/h\"",
            "AI100 .* opcUa.acceptUncertain",
            "XY120 .* not writable",
            "TY121 .* 'reactors browse opc.tcp",
            "UY123 .* same node as AI100",
            "InfluxDB .* cannot be reached.* influx.url",
            "The web server cannot listen .* web.url",
        ];
        Assert.All(expected, problem => Assert.Matches($"(?m)^problem +{problem}", report));
        Assert.Contains($"{expected.Length} problems", report);
    }

    [Fact]
    public async Task A_trial_scan_finds_a_wrong_unit_and_a_tag_too_coarse_for_its_value()
    {
        var plant = await peers.PlantAsync(
            new([.. Site.Plant.Tags.Select(tag => tag.Name == "XY120" ? tag with { Type = "Int16" } : tag)]));
        using var site = new Site(plant.Endpoint).Quick();
        site.File["inputs"]![3]!["unit"] = "kg/h";
        site.File["outputs"]![0]!.AsObject().Remove("unit");

        string report = (await site.Finish(1, "check")).Out;

        Assert.Matches("note +FI101 .* far from the plant file's 30000 kg/h", report);
        Assert.Matches("problem +XY120 .* Int16, which would turn", report);
    }

    [Fact]
    public async Task Elements_of_arrays_and_tags_of_abstract_type_work_and_an_output_beyond_its_range_gets_its_mend()
    {
        var plant = await peers.PlantAsync(new(
        [
            .. Site.Plant.Tags.Where(tag => tag.Name is not ("XY120" or "TY121")),
            new("Inlet", "Float") { Elements = [0, 351.5, 26.25] },
            new("Results", "Float") { Elements = [7, 0, 9] },
            new("XY120", "Int32") { AbstractType = "Number" },
            new("TY121") { Range = [0, 100] },
        ]));
        using var site = new Site(plant.Endpoint).Quick();
        site.File["inputs"]![0] = JsonNode.Parse("""{ "variable": "Feed.Temperature", "tag": "Inlet", "index": 1, "unit": "degC" }""");
        site.File["inputs"]![1] = JsonNode.Parse("""{ "variable": "Feed.Pressure", "tag": "Inlet", "index": 2, "unit": "barg" }""");
        site.File["outputs"]![0]!.AsObject().Remove("unit");
        site.File["outputs"]!.AsArray().Add(JsonNode.Parse("""{ "variable": "Feed.Temperature", "tag": "Results", "index": 1 }"""));
        site.File["outputs"]!.AsArray().Add(JsonNode.Parse("""{ "variable": "Feed.Pressure", "tag": "Results", "index": 3 }"""));

        string report = (await site.Finish(1, "check")).Out;
        var service = site.Start("run");

        Assert.Matches(@"Inlet\[2\] +in +Feed.Pressure +26.25 ", report);
        Assert.Matches(@"problem +TY121 .* EURange 0 to 100, but would be 4\d\d.*\n", report);
        Assert.Matches(@"problem +Results\[3\] .* has the elements 0 to 2", report);
        Assert.Contains("2 problems", report);
        Assert.Contains("its EURange. Widen that", await service.WaitForLine("TY121 (HTS.Hotspot) refuses"));
        double[] results = await plant.ElementsAsync("Results");
        Assert.Equal([7, 624.65f, 9], results);
        Assert.InRange(await plant.GetAsync("XY120"), 0.1, 0.9);
    }

    [Fact]
    public async Task A_server_that_only_signs_and_has_no_unsecured_channel_is_used_as_the_file_says()
    {
        var plant = await peers.PlantAsync(Site.Plant with { Policies = ["Basic256Sha256"], Modes = ["Sign"] });
        await using var proxy = new FaultProxy(plant.Port);
        using var site = new Site(proxy.Endpoint).Quick();
        var opcUa = site.File["opcUa"]!.AsObject();
        opcUa.Remove("security");
        opcUa["trust"] = new JsonArray(TestIdentity.Create(site.Folder.Root, "server").CertificateFile, plant.CertificateFile);

        Assert.Matches("(?m)^Warning The server offers no encryption", await Check(0));
        opcUa["mode"] = "SignAndEncrypt";
        Assert.Matches("Problem .* no endpoint with the mode SignAndEncrypt. It offers: Basic256Sha256 Sign", await Check(1));

        // node-opcua always allows discovery without security, so the proxy turns that answer into a refusal.
        var refusal = TransportError.FrameOf(StatusCode.BadSecurityPolicyRejected);
        proxy.Tamper = chunk =>
            [chunk is { ToServer: false, Type: "OPN" } && chunk.Bytes.AsSpan().IndexOf("#None"u8) > 0 ? refusal : chunk.Bytes];
        opcUa["mode"] = "Sign";
        Assert.Matches("Problem .* takes no unsecured channel.*set \"security\" to its policy", await Check(1));
        opcUa["security"] = "Basic256Sha256";
        Assert.DoesNotContain("Warning", await Check(0));

        using var own =
            X509CertificateLoader.LoadCertificateFromFile(Path.Combine(site.DataDirectory, "certificates/client/certificate.der"));
        Assert.Equal("Reactors live client", own.GetNameInfo(X509NameType.SimpleName, forIssuer: false));

        // In this process, which is quicker than four new ones.
        async Task<string> Check(int problems)
        {
            var file = PlantSource.Read(site.Folder.Write("live.json", site.File.ToJsonString())).Load();
            var findings = (await PlantCheck.RunAsync(file, TimeProvider.System, TestContext.Current.CancellationToken)).Findings;
            string report = string.Join('\n', findings.Select(finding => $"{finding.Severity} {finding.Text}"));
            Assert.True(findings.Count(finding => finding.IsProblem) == problems, report);
            return report;
        }
    }

    [Fact]
    public async Task Browsed_node_ids_can_be_pasted_into_the_plant_file()
    {
        const string Awkward = "\"DB1\".\"Inlet [degC]\"";
        var many = Enumerable.Range(0, 300).Select(n => new NodeTag($"ZZ{n:000}"));
        var plant = await peers.PlantAsync(
            new([.. Site.Plant.Tags, new(Awkward, "Float", 351), .. many]) { MaxNodesPerCall = 50 });
        using var browse = ReactorsProcess.Start("browse", plant.Endpoint);
        Assert.Equal(0, await browse.WaitForExit());

        string[] lines = browse.Out.Split('\n');
        Assert.Equal(310, lines.Count(line => line.StartsWith("Plant/", StringComparison.Ordinal)));
        Assert.Matches("Plant/AI100 +16.1 +Double +Good +read/write +nsu=urn:example:plant;i=7001", browse.Out);
        string line = lines.Single(line => line.Contains("DB1", StringComparison.Ordinal));
        using var site = new Site(plant.Endpoint).Quick();
        site.File["inputs"]![0]!["node"] = JsonNode.Parse($"\"{line[line.IndexOf("nsu=", StringComparison.Ordinal)..]}\"");
        Assert.Matches("TI100 +in +Feed.Temperature +351 ", (await site.Finish(0, "check")).Out);
        Assert.Equal(2, (await site.Finish(0, "browse", "--filter", "fi10")).Out.Split("nsu=").Length - 1);
    }

    [Fact]
    public async Task Browsing_a_secured_server_needs_trust_and_the_right_password()
    {
        var plant = await peers.PlantAsync(Site.Plant with
        {
            Policies = ["None", "Basic256Sha256"],
            Modes = ["None", "SignAndEncrypt"],
            AllowAnonymous = false,
            Passwords = new() { ["engineer"] = "right one" },
        });
        using var folder = new ScratchFolder();

        Assert.Contains("--trust", (await Browse(1, "right one")).Error);
        string refusal = (await Browse(1, "wrong one", "--trust", plant.CertificateFile)).Error;
        Assert.Contains("Check the password", refusal);
        Assert.DoesNotContain("wrong one", refusal);
        var (list, log) = await Browse(0, "right one", "--trust", plant.CertificateFile);
        Assert.Contains("nsu=urn:example:plant;s=TI100", list);
        Assert.Contains("Basic256Sha256 SignAndEncrypt", log);

        async Task<(string Out, string Error)> Browse(int exitCode, string password, params string[] more)
        {
            using var browse = ReactorsProcess.Start(
                new Dictionary<string, string> { ["PW"] = password, ["XDG_DATA_HOME"] = folder.Root },
                ["browse", plant.Endpoint, "--user", "engineer", "--password", "env:PW", .. more]);
            Assert.True(await browse.WaitForExit() == exitCode, browse.Error);
            return (browse.Out, browse.Error);
        }
    }
}
