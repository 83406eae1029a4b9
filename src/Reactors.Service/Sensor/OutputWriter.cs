using System.Threading.Channels;
using Microsoft.Extensions.Logging;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Service.ScanLoop;
using Reactors.Service.Tags;
using Reactors.Service.Tags.OpcUa;

namespace Reactors.Service.Sensor;

/// <summary>
/// Writes published results to the plant's output tags, beside the scan. A slow plant gets the newest one only.
/// </summary>
internal sealed partial class OutputWriter(
    PlantSpec plant, IPlantTags tags, ResultFeed feed, ConsumerFaults faults, TimeProvider time, ILogger<OutputWriter> logger)
{
    private const string Job = "Writing to the plant";

    private readonly Channel<ScanResult> newest =
        Channel.CreateBounded<ScanResult>(new BoundedChannelOptions(1) { FullMode = BoundedChannelFullMode.DropOldest });

    private volatile string?[] refusals = new string?[plant.Outputs.Count];
    private Task writing = Task.CompletedTask;

    /// <summary>A sentence for each tag that refused its last value, and so shows an old one.</summary>
    public IEnumerable<string> Refusals => refusals.OfType<string>();

    public void Start()
    {
        feed.Published += result => newest.Writer.TryWrite(result);
        writing = Task.Run(WriteAllAsync);
    }

    /// <summary>
    /// Leaves Status at failure, since the tags will keep the last predictions for as long as the service is away.
    /// </summary>
    public async Task StopAsync()
    {
        newest.Writer.TryComplete();
        await writing.WaitAsync(2 * plant.OpcUa!.Timeout, time).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (!writing.IsCompleted)
        {
            LogUnanswered();
        }
    }

    private async Task WriteAllAsync()
    {
        await foreach (var result in newest.Reader.ReadAllAsync())
        {
            await WriteAsync(result.Outputs
                .Select((value, output) => new OutputValue(output, value))
                .Where(value => double.IsFinite(value.Value))
                .OrderBy(value => Rank(plant.Outputs[value.Output], result.Status)));
        }

        await WriteAsync(plant.Outputs.Index()
            .Where(output => output.Item.Variable == SensorVariables.Status)
            .Select(output => new OutputValue(output.Index, (int)Status.Failure)));
    }

    // Whoever reads in between must not see a doubtful or an old number beside a normal status, or beside a new heartbeat.
    private static int Rank(Tag tag, Status status) => tag.Variable switch
    {
        SensorVariables.Status => status == Status.Normal ? 2 : 0,
        SensorVariables.Heartbeat => 3,
        _ => 1,
    };

    private async Task WriteAsync(IEnumerable<OutputValue> outputs)
    {
        OutputValue[] values = [.. outputs];
        if (values.Length == 0)
        {
            return;
        }

        string?[] now = [.. refusals];
        foreach (var (value, answer) in values.Zip(await AnswersAsync(values)))
        {
            var tag = plant.Outputs[value.Output];
            string? refusal = answer is null
                ? null
                : $"{tag.Name} ({tag.Variable}) refuses to be written ({answer}), so its value is old. {WriteMends.For(answer, tag)}";
            if (refusal is not null && refusal != now[value.Output])
            {
                LogRefused(refusal);
            }

            now[value.Output] = refusal;
        }

        refusals = now;
    }

    // After a fault the tags show old values, just as if they had refused the new ones.
    private async Task<string?[]> AnswersAsync(OutputValue[] values)
    {
        try
        {
            string?[] answers = await tags.WriteAsync(values, CancellationToken.None);
            faults.Succeeded(Job);
            return answers;
        }
        catch (Exception fault)
        {
            faults.Failed(Job, fault);
            return [.. values.Select(_ => fault.GetType().Name)];
        }
    }

    [LoggerMessage(LogLevel.Warning, "The plant did not answer the last write, so its Status tag may not show the stop.")]
    private partial void LogUnanswered();

    [LoggerMessage(LogLevel.Error, "{Refusal}")]
    private partial void LogRefused(string refusal);
}
