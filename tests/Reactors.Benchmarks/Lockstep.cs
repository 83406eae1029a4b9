using System.Diagnostics;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;
using Reactors.Testing;
using static System.FormattableString;

namespace Reactors.Benchmarks;

/// <summary>
/// What a step in lockstep costs a twin of two beds, in its own processor time. The baseline is a request that only reads: no step
/// can cost less than that.
/// </summary>
internal static class Lockstep
{
    private const int Steps = 5000;
    private const double Goal = 2500;

    // Places in the client's list of tags.
    private const int Temperature = 0, Bypass = 1, Advance = 2, Mode = 3;

    public static async Task<int> RunAsync()
    {
        const string Announcement = "OPC UA: ";
        using var twin = ReactorsProcess.Start(
            "twin", Repository.PathOf("config", "controlled-train.json"), "--speed", "0", "--listen", "opc.tcp://127.0.0.1:0");
        string url = (await twin.WaitForLine(Announcement))[Announcement.Length..];
        using var process = Process.GetProcessById(twin.Id);
        string[] names = ["Cooler.Outlet.Temperature", "Cooler.Bypass", "Simulation.Advance", "InletTC.Mode"];
        await using var client = new TagClient(
            new(url) { Policy = OpcUa.Security.SecurityPolicy.None },
            names.Select(name => TagAddress.Parse($"nsu=urn:reactors:controlled-train;s={name}")),
            TimeProvider.System);
        await client.FirstAttempt;
        await WriteAsync(new TagWrite(Mode, 0));

        Console.WriteLine("Requests of a step               Steps for each second of the twin's processor time");
        await MeasureAsync("read; write and advance (start)", ReadThenWriteAndAdvanceAsync);
        await MeasureAsync("read (baseline)", _ => ReadAsync());
        await MeasureAsync("advance", _ => WriteAsync(new TagWrite(Advance, 1)));
        await MeasureAsync("read; write; advance", async step =>
        {
            await ReadAsync();
            await WriteAsync(Move(step));
            await WriteAsync(new TagWrite(Advance, 1));
        });
        double rate = await MeasureAsync("read; write and advance", ReadThenWriteAndAdvanceAsync);
        Console.WriteLine(Invariant($"The goal for the last is {Goal}."));
        await twin.Terminate();
        return rate >= Goal ? 0 : 1;

        // The bypass never rests, so neither do the beds.
        static TagWrite Move(int step) => new(Bypass, 0.08 + 0.01 * Math.Sin(step / 20.0));

        Task ReadAsync() => client.ReadAsync([Temperature], CancellationToken.None);

        async Task ReadThenWriteAndAdvanceAsync(int step)
        {
            await ReadAsync();
            await WriteAsync(Move(step), new(Advance, 1));
        }

        async Task WriteAsync(params TagWrite[] writes)
        {
            if (Array.Find(await client.WriteAsync(writes, CancellationToken.None), status => status.IsBad) is { IsBad: true } refusal)
            {
                throw new InvalidOperationException($"The twin answered {refusal}.");
            }
        }

        async Task<double> MeasureAsync(string name, Func<int, Task> step)
        {
            var before = process.TotalProcessorTime;
            for (int i = 0; i < Steps; i++)
            {
                await step(i);
            }

            process.Refresh();
            double steps = Steps / (process.TotalProcessorTime - before).TotalSeconds;
            Console.WriteLine(Invariant($"{name,-31}  {steps,6:0}"));
            return steps;
        }
    }
}
