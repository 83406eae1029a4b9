using BenchmarkDotNet.Attributes;
using Reactors.Model;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;
using Reactors.Testing;

namespace Reactors.Benchmarks;

/// <summary>One second of one bed on noisy inputs, as the mean of an hour.</summary>
public class StepBenchmarks
{
    internal const int Hour = 3600;

    private readonly double[][] rows = NoisyFeed.Rows(Hour - 1);
    private Train train = null!;
    private int[] inputs = [];

    /// <summary>Upwind is the baseline's bed. The default scheme has the transport correlations too.</summary>
    [Params("upwind 40 6", "muscl 40 6", "muscl 400 6", "muscl 40 60")]
    public string Bed { get; set; } = "";

    [GlobalSetup]
    public void Settle()
    {
        string[] bed = Bed.Split(' ');
        var source = PlantSource.Read(Repository.Case("verify.json"))
            .With(new("HTS.scheme", bed[0]), new("HTS.strips", bed[1]), new("HTS.shells", bed[2]));
        train = new((bed[0] == "upwind" ? source : source.With(new Override("HTS.transport", "null"))).Load().Train);
        inputs = [.. NoisyFeed.Variables.Select(train.Variables.IndexOf)];
        train.Settle();
    }

    [Benchmark(OperationsPerInvoke = Hour)]
    public void Step()
    {
        foreach (var row in rows)
        {
            for (int i = 0; i < inputs.Length; i++)
            {
                train[inputs[i]] = row[i];
            }

            train.Advance(1);
        }
    }
}
