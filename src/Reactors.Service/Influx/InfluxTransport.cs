using System.IO.Compression;
using System.Net.Http.Headers;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Service.Influx;

/// <summary>
/// Logs each request in, compresses a write, and for a 1.x server turns the client's 2.x write into <c>/write</c>. It keeps the reply
/// from the client, which takes any success for a stored write and throws at a <c>Retry-After</c> with a date.
/// </summary>
/// <exception cref="BadInputException">A secret or a trusted certificate is missing.</exception>
internal sealed class InfluxTransport(InfluxSettings settings, TimeProvider time) : DelegatingHandler(Connections(settings))
{
    private const int LongestReply = 1 << 20;

    // The quickest level that fits its codes to the data, which are mostly digits.
    private static readonly ZLibCompressionOptions Compression = new() { CompressionLevel = 2 };

    private readonly AuthenticationHeaderValue? login = Login(settings);

    /// <summary>What came of the last request.</summary>
    public InfluxReply Reply { get; private set; } = new(0);

    /// <summary>An address below the configured one, which may have a path of its own behind a proxy.</summary>
    public static Uri Address(InfluxSettings settings, string pathAndQuery) =>
        new($"{settings.Url.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{pathAndQuery}");

    protected override async Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        Reply = new(0);
        request.Headers.Authorization = login;
        if (request.RequestUri!.AbsolutePath.EndsWith("/api/v2/write", StringComparison.Ordinal))
        {
            request.Content = await CompressAsync(request.Content!, cancellationToken);
            request.RequestUri = settings.Version == 1 ? FirstVersionsWrite() : request.RequestUri;
        }

        try
        {
            using var response = await base.SendAsync(request, cancellationToken);
            Reply = new((int)response.StatusCode, await ReadAsync(response, cancellationToken))
            {
                // A date is by the server's clock, which may differ from ours.
                RetryAfter = response.Headers.RetryAfter is { } after
                    ? after.Delta ?? after.Date - (response.Headers.Date ?? time.GetUtcNow())
                    : null,
                Location = response.Headers.Location,
            };
        }
        catch (Exception fault) when (fault is HttpRequestException or IOException or OperationCanceledException)
        {
            Reply = new(0) { Fault = cancellationToken.IsCancellationRequested ? null : fault };
        }

        return new(System.Net.HttpStatusCode.NoContent) { RequestMessage = request };
    }

    private static SocketsHttpHandler Connections(InfluxSettings settings)
    {
        var handler = new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) };
        if (settings.Trust.Count > 0)
        {
            var policy = handler.SslOptions.CertificateChainPolicy = new()
            {
                TrustMode = X509ChainTrustMode.CustomRootTrust,
                RevocationMode = X509RevocationMode.NoCheck,
                DisableCertificateDownloads = true,
            };
            policy.CustomTrustStore.AddRange(Certificates(settings.Trust));
        }

        return handler;
    }

    private static X509Certificate2[] Certificates(IReadOnlyList<string> paths)
    {
        try
        {
            return [.. TrustFiles.Read(paths).Certificates];
        }
        catch (OpcUaException error)
        {
            throw new BadInputException($"influx.trust: {error.Message}");
        }
    }

    private static AuthenticationHeaderValue? Login(InfluxSettings settings)
    {
        if (settings.User is { } user && (settings.Version == 1 || settings.Token is null))
        {
            return new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes($"{user}:{settings.Password?.Reveal()}")));
        }

        if (settings.Token?.Reveal() is not { } token)
        {
            return null;
        }

        if (token.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            throw new BadInputException("influx.token holds a line break or a character outside ASCII. Give the token alone.");
        }

        // A token for 1.x is "user:password", which only Basic authentication carries to every 1.x release.
        return settings.Version == 1 && token.Contains(':')
            ? new("Basic", Convert.ToBase64String(Encoding.UTF8.GetBytes(token)))
            : new("Token", token);
    }

    private static async Task<HttpContent> CompressAsync(HttpContent content, CancellationToken cancellation)
    {
        using var compressed = new MemoryStream();
        using (var gzip = new GZipStream(compressed, Compression, leaveOpen: true))
        {
            await content.CopyToAsync(gzip, cancellation);
        }

        return new ByteArrayContent(compressed.GetBuffer(), 0, (int)compressed.Length)
        {
            Headers = { ContentType = content.Headers.ContentType, ContentEncoding = { "gzip" } },
        };
    }

    private static async Task<string> ReadAsync(HttpResponseMessage response, CancellationToken cancellation)
    {
        if (response.StatusCode == System.Net.HttpStatusCode.NoContent)
        {
            return "";
        }

        var bytes = new byte[Math.Min(response.Content.Headers.ContentLength ?? LongestReply, LongestReply)];
        using var body = await response.Content.ReadAsStreamAsync(cancellation);
        return Encoding.UTF8.GetString(bytes, 0, await body.ReadAtLeastAsync(bytes, bytes.Length, throwOnEndOfStream: false, cancellation));
    }

    private Uri FirstVersionsWrite() => Address(
        settings,
        $"write?db={Uri.EscapeDataString(settings.Bucket)}&rp={Uri.EscapeDataString(settings.RetentionPolicy ?? "")}&precision=ms");
}
