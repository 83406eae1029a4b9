using System.Text.Json.Nodes;
using Reactors.Plant.Scanning;
using Reactors.Plant.Tests.Scanning.Simulated;

namespace Reactors.Plant.Tests.Scanning;

/// <summary>Sigma against errors that no measurement of the simulated plant can show.</summary>
public sealed class UncertaintyTests
{
    [Theory]
    [InlineData(null, 1.015)]
    [InlineData("2 %", 1.02)]
    [InlineData("2 %", 0.97)]
    public void Sigma_includes_the_analysers_calibration(string? accuracy, double gain)
    {
        var plant = Plants.OneBed(file => _ = accuracy is null ? null : file["measurements"]![6]!["accuracy"] = accuracy);

        var scans = Run.Of(plant, Day.Varied(seed: 4, hours: 6).Scaled("AI110", -9, gain)).During(2);

        Assert.InRange(scans.Coverage(Run.CO), 0.9, 1);
        Assert.InRange(scans.MeanSigma(Run.CO), 0, 2.5 * scans.Rms(Run.CO));
        Assert.Empty(scans.Named());
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Without_an_analyser_sigma_includes_what_thermocouples_cannot_see(int seed)
    {
        var plant = Plants.OneBed(file => file["measurements"]!.AsArray().RemoveAt(6));

        var scans = Run.Of(plant, Day.Varied(seed, hours: 5)).During(2);

        Assert.InRange(scans.Coverage(Run.CO), 0.9, 1);
        Assert.InRange(scans.MeanSigma(Run.CO) / scans.Average(scan => scan.Truth[Run.CO]), 0.01, 0.08);
    }

    [Fact]
    public void The_band_of_the_activity_is_narrowest_where_the_bed_works()
    {
        var plant = Plants.OneBed(file => file["units"]![0]!["catalyst"]!["activity"] = 4);
        var scanner = new Scanner(plant);

        var last = SimulatedPlant.Play(plant, Day.Varied(seed: 1, hours: 2).WithBed(0, bed => bed with { Rate = 4 * bed.Rate }))
            .Select(snapshot => scanner.Scan(Run.Midnight, plant.Scan, snapshot.Readings)).ToList()[^1];

        var profile = Assert.Single(last.Profiles);
        double[] shares = [.. profile.Points.Select(strip => strip.ActivitySigma / strip.Activity)];
        Assert.All(shares, share => Assert.InRange(share, 0.02, 1));
        Assert.True(shares[..(shares.Length / 2)].Min() < shares[^1], "Gas at equilibrium says nothing of the catalyst.");
    }

    [Fact]
    public void Thermocouples_at_one_depth_may_differ_by_four_kelvin_and_the_hottest_counts()
    {
        var plant = Plants.OneBed(file =>
        {
            AddProbe(file, "T6", "TI106");
            AddProbe(file, "T7", "TI107");
        });

        var scans = Run.Of(plant, Day.Varied(seed: 2, hours: 5).Shifted("TI106", -9, 4).Shifted("TI107", -9, -4));

        Assert.Empty(scans.Named());
        Assert.All(scans.During(1), scan => Assert.Equal(Status.Normal, scan.Result.Status));
        double Hottest(Compared scan) => Math.Max(scan.Truth[Run.Hotspot], scan.Truth["HTS.T6"] + 4);
        Assert.Equal(0, scans.During(2).Average(scan => scan.Result[Run.Hotspot] - Hottest(scan)), 1.0);
        Assert.InRange(scans.During(2).Average(scan => scan.Error(Run.Hotspot)), 1, 5);

        static void AddProbe(JsonNode file, string name, string tag)
        {
            file["units"]![0]!["probes"]![name] = "4.05 m";
            file.Add("measurements", $$"""{ "variable": "HTS.{{name}}", "tag": "{{tag}}", "unit": "degC", "noise": 0.25 }""");
        }
    }
}
