using System.Globalization;
using System.Text.RegularExpressions;
using InfluxDB.Client;
using InfluxDB.Client.Api.Domain;
using InfluxDB.Client.Core.Exceptions;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Service.Influx;

internal enum WriteOutcome
{
    Stored,

    /// <summary>The server will never take some of the points, and has stored the rest.</summary>
    Rejected,

    /// <summary>The server takes only smaller requests.</summary>
    TooLarge,

    /// <summary>A 1.x server has no such database.</summary>
    NoDatabase,

    /// <summary>The same points may be taken later: after an outage, or once a login or a bucket is mended.</summary>
    Failed,
}

/// <param name="Problem">What went wrong and how to mend it.</param>
internal sealed record WriteResult(WriteOutcome Outcome, string? Problem = null, int RejectedPoints = 0);

/// <summary>Makes single attempts to write to InfluxDB, and says what each answer means.</summary>
internal sealed partial class InfluxWriter : IDisposable
{
    private static readonly TimeSpan Timeout = TimeSpan.FromSeconds(10);

    private readonly InfluxSettings settings;
    private readonly HttpClient http;
    private readonly InfluxDBClient client;
    private readonly WriteApiAsync api;

    /// <exception cref="BadInputException">A secret is missing.</exception>
    public InfluxWriter(InfluxSettings settings)
    {
        this.settings = settings;
        http = new(new InfluxTransport(settings, InfluxTransport.Login(settings)))
        {
            Timeout = Timeout,
            MaxResponseContentBufferSize = 1 << 20
        };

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

    /// <summary>Writes lines, first making a missing 1.x database if the login may.</summary>
    public async Task<WriteResult> WriteAsync(IReadOnlyList<string> lines, CancellationToken cancellation)
    {
        var result = await SendAsync(lines, cancellation);
        return result.Outcome == WriteOutcome.NoDatabase && await CreateDatabaseAsync(cancellation)
            ? await SendAsync(lines, cancellation)
            : result;
    }

    /// <summary>Tries the address, the login and the bucket with a write that holds no point.</summary>
    public async Task<WriteResult> ProbeAsync(CancellationToken cancellation)
    {
        // A server that objects to the empty body has got past the login and the bucket.
        var result = await SendAsync(["# no points"], cancellation);
        return result.Outcome == WriteOutcome.Rejected ? new(WriteOutcome.Stored) : result;
    }

    public void Dispose()
    {
        client.Dispose();
        http.Dispose();
    }

    private async Task<WriteResult> SendAsync(IReadOnlyList<string> lines, CancellationToken cancellation)
    {
        try
        {
            await api.WriteRecordsAsync(lines, WritePrecision.Ms, cancellationToken: cancellation);
            return new(WriteOutcome.Stored);
        }
        catch (InfluxException exception)
        {
            // The client reports a cancellation as it does an outage, with status 0.
            cancellation.ThrowIfCancellationRequested();
            return Explain(exception.Status, exception.Message, lines.Count);
        }
    }

    private WriteResult Explain(int status, string message, int points)
    {
        string said = string.Concat(message.Take(300)).ReplaceLineEndings(" ").TrimEnd('.', ' ');
        if (status is 400 or 422 || said.Contains("partial write", StringComparison.Ordinal))
        {
            int dropped = Dropped().Match(message) is { Success: true } match
                ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
                : 0;
            return new(WriteOutcome.Rejected, $"InfluxDB at {Server} rejected points: {said}.", dropped > 0 ? dropped : points);
        }

        if (status == 404 && settings.Version == 1 && said.Contains("database not found", StringComparison.Ordinal))
        {
            return new(
                WriteOutcome.NoDatabase,
                $"InfluxDB at {Server} has no database \"{settings.Bucket}\". Create it, or correct influx.bucket.");
        }

        string mend = status switch
        {
            0 => "Check that it is running, and influx.url.",
            401 or 403 when settings.Version == 1 =>
                "Check influx.user and influx.password, and that this user may write to the database.",
            401 or 403 => "Check influx.token, and that it may write to the bucket.",
            404 => "Check influx.bucket and influx.org, and that influx.version is 1 for a 1.x server and 2 for a later one.",
            413 => "Raise the server's limit on the size of a request.",
            _ when said.Contains("retention policy", StringComparison.Ordinal) =>
                "Create that policy, or correct influx.retentionPolicy.",
            _ => "See the server's log.",
        };
        string what = status == 0 ? "cannot be reached" : $"answered HTTP {status}";
        return new(status == 413 ? WriteOutcome.TooLarge : WriteOutcome.Failed, $"InfluxDB at {Server} {what}: {said}. {mend}");
    }

    private async Task<bool> CreateDatabaseAsync(CancellationToken cancellation)
    {
        string name = settings.Bucket.Replace("\\", "\\\\").Replace("\"", "\\\"");
        using var form = new FormUrlEncodedContent([new("q", $"CREATE DATABASE \"{name}\"")]);
        try
        {
            using var response = await http.PostAsync(InfluxTransport.Address(settings, "query"), form, cancellation);
            return response.IsSuccessStatusCode;
        }
        catch (Exception exception)
            when (exception is HttpRequestException or TaskCanceledException && !cancellation.IsCancellationRequested)
        {
            return false;
        }
    }

    [GeneratedRegex("dropped=([0-9]{1,9})")]
    private static partial Regex Dropped();
}
