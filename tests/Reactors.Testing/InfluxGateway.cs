using System.Globalization;
using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using System.Text;

namespace Reactors.Testing;

/// <summary>An answer of an <see cref="InfluxGateway"/>'s own.</summary>
/// <param name="Status">Zero hangs up without one.</param>
/// <param name="Headers">Whole lines.</param>
public sealed record GatewayReply(int Status, string Body = "", params string[] Headers)
{
    /// <summary>Whether InfluxDB gets the request all the same.</summary>
    public bool IsPassedOn { get; init; }

    /// <summary>What proxies, and servers in trouble, answer to a sound write. Each comes with words that our message must have.</summary>
    public static IReadOnlyList<(GatewayReply Reply, string Mend)> Bad { get; } =
    [
        (new(200, "<html><title>Sign in</title></html>"), "sign-in page"),
        (new(202), "sign-in page"),
        (new(302, "", "Location: /login?next=write"), "redirects to /login."),
        (new(400, "<html><h1>400 Bad Request</h1>The plain HTTP request was sent to HTTPS port</html>"), "https://"),
        (new(400, "Bad request at line 1"), "names no point"),
        (new(400, """{"error":"the server is shutting down"}"""), "names no point"),
        (new(400, """{"error":"partial write: write-ahead log is full dropped=0"}"""), "names no point"),
        (new(400, """{"error":"would exceed the limit of 200 columns","data":{"line_number":1}}"""), "influx.variables"),
        (new(401, "[1, 2"), "influx.password"),
        (new(413, "Too large"), "limit on the size"),
        (new(422, """{"error":"too many databases"}"""), "server's log"),
        (new(429, "", "Retry-After: soon"), "fewer writes"),
        (new(503, "", "Retry-After: Fri, 31 Dec 1999 23:59:59 GMT"), "server's log"),
        (new(504) { IsPassedOn = true }, "proxy"),
        (new(0), "cannot be reached"),
        (new(0) { IsPassedOn = true }, "cannot be reached"),
    ];
}

/// <summary>A proxy on 127.0.0.1 in front of a real InfluxDB, which can answer in its place.</summary>
public sealed class InfluxGateway : IAsyncDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource stopping = new();
    private readonly HttpClient http;
    private readonly X509Certificate2? certificate;
    private readonly Task accepting;
    private int requests;

    /// <param name="certificate">With one it speaks https.</param>
    public InfluxGateway(Uri influx, X509Certificate2? certificate = null)
    {
        http = new() { BaseAddress = influx };
        this.certificate = certificate;
        listener.Start();
        Url = new($"{(certificate is null ? "http" : "https")}://{listener.LocalEndpoint}");
        accepting = Task.Run(AcceptAllAsync);
    }

    public Uri Url { get; }

    /// <summary>Gets each request's body as it was sent, and gives the answer; or null for InfluxDB's.</summary>
    public Func<byte[], GatewayReply?> Answer { get; set; } = _ => null;

    /// <summary>How many it has dealt with.</summary>
    public int Requests => Volatile.Read(ref requests);

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await accepting;
        listener.Dispose();
        http.Dispose();
        stopping.Dispose();
    }

    private async Task AcceptAllAsync()
    {
        List<Task> connections = [];
        try
        {
            while (true)
            {
                connections.Add(ServeAsync(await listener.AcceptTcpClientAsync(stopping.Token)));
            }
        }
        catch (OperationCanceledException)
        {
            await Task.WhenAll(connections);
        }
    }

    // One request for each connection.
    private async Task ServeAsync(TcpClient accepted)
    {
        using var client = accepted;
        try
        {
            await using Stream stream = certificate is null ? client.GetStream() : new SslStream(client.GetStream());
            await ((stream as SslStream)?.AuthenticateAsServerAsync(new() { ServerCertificate = certificate }, stopping.Token)
                ?? Task.CompletedTask);
            using var request = await ReadAsync(stream);
            var own = Answer(await request.Content!.ReadAsByteArrayAsync(stopping.Token));
            var theirs = own is null or { IsPassedOn: true } ? await PassOnAsync(request) : null;
            var (status, body, headers) = own ?? theirs!;
            Interlocked.Increment(ref requests);
            string[] lines = [$"HTTP/1.1 {status} -", .. headers, $"Content-Length: {body.Length}", "Connection: close", "", body];
            await stream.WriteAsync(status == 0 ? [] : Encoding.Latin1.GetBytes(string.Join("\r\n", lines)), stopping.Token);
        }
        catch (Exception error) when (error is IOException or AuthenticationException or OperationCanceledException)
        {
            // The client was killed, or does not speak what we speak.
        }
    }

    private async Task<HttpRequestMessage> ReadAsync(Stream stream)
    {
        var head = new StringBuilder();
        var letter = new byte[1];
        while (head is not [.., '\r', '\n', '\r', '\n'])
        {
            await stream.ReadExactlyAsync(letter, stopping.Token);
            head.Append(head.Length > 0 || letter[0] == 'P' ? (char)letter[0] : throw new IOException("This is no POST."));
        }

        string[] lines = head.ToString().Split("\r\n", StringSplitOptions.RemoveEmptyEntries);
        var headers = lines[1..].Select(line => line.Split(": ", 2)).ToDictionary(parts => parts[0], parts => parts[1]);
        var body = new byte[int.Parse(headers["Content-Length"], CultureInfo.InvariantCulture)];
        await stream.ReadExactlyAsync(body, stopping.Token);
        var request = new HttpRequestMessage(HttpMethod.Post, lines[0].Split(' ')[1]) { Content = new ByteArrayContent(body) };
        foreach (var (name, value) in headers.Where(header => header.Key is "Content-Type" or "Content-Encoding"))
        {
            request.Content.Headers.Add(name, value);
        }

        return request;
    }

    private async Task<GatewayReply> PassOnAsync(HttpRequestMessage request)
    {
        try
        {
            using var response = await http.SendAsync(request, stopping.Token);
            return new((int)response.StatusCode, Encoding.Latin1.GetString(await response.Content.ReadAsByteArrayAsync(stopping.Token)));
        }
        catch (HttpRequestException)
        {
            return new(502, "Bad gateway");
        }
    }
}
