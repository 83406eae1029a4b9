using BenchmarkDotNet.Columns;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Exporters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Perfolizer.Horology;
using Reactors.Testing;

namespace Reactors.Benchmarks;

/// <summary>Runs the BenchmarkDotNet classes in this process, by processor time, and prints only their tables.</summary>
internal static class Microbenchmarks
{
    public static int Run()
    {
        using var folder = new ScratchFolder();
        var job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithClock(new ThreadClock());
        var config = ManualConfig.CreateEmpty()
            .AddJob(job.WithWarmupCount(2).WithIterationCount(7))
            .AddColumnProvider(DefaultColumnProviders.Instance)
            .AddDiagnoser(MemoryDiagnoser.Default)
            .AddLogger(NullLogger.Instance)
            .WithArtifactsPath(folder.Root);
        var summaries = BenchmarkRunner.Run([typeof(StepBenchmarks), typeof(TrainBenchmarks)], config);
        foreach (var summary in summaries)
        {
            MarkdownExporter.Console.ExportToLog(summary, ConsoleLogger.Default);
        }

        return summaries.All(summary => summary.Reports.Length > 0 && summary.Reports.All(report => report.Success)) ? 0 : 1;
    }

    private sealed class ThreadClock : IClock
    {
        public string Title => "Processor time";

        public bool IsAvailable => true;

        public Frequency Frequency => new(TimeSpan.TicksPerSecond);

        public long GetTimestamp() => ProcessorTime.OfThread.Ticks;
    }
}
