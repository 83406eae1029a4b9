using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Core.Exceptions;
using Polly;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Service.Store;

namespace Reactors.Service.Influx;

/// <summary>What became of a batch.</summary>
/// <param name="Problem">What went wrong and how to mend it, or null.</param>
internal sealed record WriteResult(string? Problem = null)
{
    /// <summary>The reply for which it must be sent again; null once the server has all the points that it will ever take.</summary>
    public InfluxReply? Failure { get; init; }

    /// <summary>Points that the server named as wrong, and will never take.</summary>
    public int RejectedPoints { get; init; }
}

/// <summary>Writes batches to InfluxDB, for one caller at a time. No point is given up unless the server names it.</summary>
internal sealed class InfluxWriter : IDisposable
{
    public static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    // Beyond this, a wrong clock is likelier than a wish.
    private static readonly TimeSpan LongestRetryAfter = TimeSpan.FromHours(1);

    private readonly InfluxSettings settings;
    private readonly TimeProvider time;
    private readonly LineProtocol protocol;
    private readonly RequestSize size = new();
    private readonly InfluxTransport transport;
    private readonly HttpClient http;
    private readonly InfluxDBClient client;
    private readonly WriteApiAsync api;

    /// <exception cref="BadInputException">The plant has no InfluxDB, or a secret or a trusted certificate is missing.</exception>
    public InfluxWriter(PlantSpec plant, TimeProvider time)
    {
        this.time = time;
        settings = plant.Influx ?? throw new BadInputException(
            "The plant file has no \"influx\" section. Add one such as " +
            "\"influx\": { \"url\": \"http://127.0.0.1:8086\", \"version\": 1, \"bucket\": \"reactors\" }.");
        protocol = new(plant);
        transport = new(settings, time);
        http = new(transport) { Timeout = Timeout };

        // The client insists on an organisation, which 1.x and 3.x ignore.
        client = new(new InfluxDBClientOptions(InfluxTransport.Address(settings, "").AbsoluteUri)
        {
            Org = settings.Org ?? "-",
            Bucket = settings.Bucket,
            Timeout = Timeout,
            HttpClient = http,
        });
        api = client.GetWriteApiAsync();
    }

    /// <summary>The server's address, without any login that the URL held.</summary>
    public string Server => settings.Url.GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);

    /// <summary>How many scans the next batch should have.</summary>
    public int ScansPerBatch => size.Scans;

    /// <summary>Tries a failed write again, after a pause that grows or for as long as the server asks.</summary>
    public static ResiliencePipeline<WriteResult> Retries(int attempts, TimeProvider time) =>
        new ResiliencePipelineBuilder<WriteResult> { TimeProvider = time }
            .AddRetry(new()
            {
                ShouldHandle = new PredicateBuilder<WriteResult>().HandleResult(result => result.Failure is not null),
                MaxRetryAttempts = attempts,
                BackoffType = DelayBackoffType.Exponential,
                Delay = TimeSpan.FromMilliseconds(250),
                MaxDelay = TimeSpan.FromSeconds(5),
                UseJitter = true,
                DelayGenerator = retry => ValueTask.FromResult<TimeSpan?>(
                    retry.Outcome.Result?.Failure?.RetryAfter is { TotalSeconds: >= 1 } asked
                        ? TimeSpan.FromTicks(Math.Min(asked.Ticks, LongestRetryAfter.Ticks))
                        : null),
            })
            .Build();

    /// <summary>Writes a batch in as many requests as it takes, and stops at the first failure.</summary>
    public async Task<WriteResult> WriteAsync(Batch batch, CancellationToken cancellation)
    {
        var lines = protocol.Lines(batch);
        size.Measured(batch.Scans.Count, lines.Sum(line => line.Length));
        var result = new WriteResult();
        while (lines.Count > 0)
        {
            var (request, characters) = FirstThatFit(lines);
            long start = time.GetTimestamp();
            var reply = await SendAsync(request, cancellation);
            if (reply.IsNoDatabase && settings.Version == 1 && await CreateDatabaseAsync(cancellation))
            {
                reply = await SendAsync(request, cancellation);
            }

            if (reply.IsStored || reply.Dropped > 0)
            {
                size.Stored(characters, time.GetElapsedTime(start));
                lines.RemoveRange(0, request.Count);
                result = WithRejected(result, reply, Math.Min(reply.Dropped, request.Count));
            }
            else if (reply.Named(request) is { Count: > 0 } named)
            {
                lines = [.. lines.Where((_, place) => !named.Contains(place))];
                result = WithRejected(result, reply, named.Count);
            }
            else if (reply.IsTooLarge && request.Count > 1)
            {
                size.TooLarge(characters);
            }
            else
            {
                size.Failed(characters);
                return Failure(reply);
            }
        }

        return result;
    }

    /// <summary>Tries the address, the login and the bucket with a write that holds no point.</summary>
    public async Task<WriteResult> ProbeAsync(CancellationToken cancellation)
    {
        var reply = await SendAsync(["# no points"], cancellation);
        return reply.IsStored || reply.IsAboutEmptyWrite ? new() : Failure(reply);
    }

    public void Dispose()
    {
        client.Dispose();
        http.Dispose();
    }

    private (List<string> Lines, int Characters) FirstThatFit(List<string> lines)
    {
        int count = 1;
        int characters = lines[0].Length;
        while (count < lines.Count && characters + lines[count].Length <= size.Characters)
        {
            characters += lines[count++].Length;
        }

        return (lines[..count], characters);
    }

    private WriteResult WithRejected(WriteResult result, InfluxReply reply, int points) => points == 0
        ? result
        : new($"InfluxDB at {Server} rejected points: {reply.Said()}.") { RejectedPoints = result.RejectedPoints + points };

    private WriteResult Failure(InfluxReply reply)
    {
        var (what, mend) = reply.Explain(settings);
        return new($"InfluxDB at {Server} {what}. {mend}") { Failure = reply };
    }

    private async Task<InfluxReply> SendAsync(List<string> lines, CancellationToken cancellation)
    {
        try
        {
            await api.WriteRecordsAsync(lines, WritePrecision.Ms, cancellationToken: cancellation);
        }
        catch (InfluxException exception)
        {
            // The transport hands the client nothing but success, so this is the time running out, or a fault ahead of the transport.
            cancellation.ThrowIfCancellationRequested();
            return new(0) { Fault = exception.GetBaseException() is OperationCanceledException or TimeoutException ? null : exception };
        }

        if (transport.Reply.Status == 0)
        {
            cancellation.ThrowIfCancellationRequested();
        }

        return transport.Reply;
    }

    private async Task<bool> CreateDatabaseAsync(CancellationToken cancellation)
    {
        string name = settings.Bucket.Replace("\\", "\\\\").Replace("\"", "\\\"");
        using var form = new FormUrlEncodedContent([new("q", $"CREATE DATABASE \"{name}\"")]);
        try
        {
            using var response = await http.PostAsync(InfluxTransport.Address(settings, "query"), form, cancellation);
            return transport.Reply.Status == 200;
        }
        catch (TaskCanceledException) when (!cancellation.IsCancellationRequested)
        {
            return false;
        }
    }
}
