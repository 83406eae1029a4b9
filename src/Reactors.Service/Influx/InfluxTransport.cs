using System.Net.Http.Headers;
using System.Text;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Service.Influx;

/// <summary>Logs each request in, and for a 1.x server turns the client's 2.x write into <c>/write</c>.</summary>
internal sealed class InfluxTransport(InfluxSettings settings, AuthenticationHeaderValue? login)
    : DelegatingHandler(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
{
    /// <exception cref="BadInputException">A secret is missing.</exception>
    public static AuthenticationHeaderValue? Login(InfluxSettings settings)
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

    /// <summary>An address below the configured one, which may have a path of its own behind a proxy.</summary>
    public static Uri Address(InfluxSettings settings, string pathAndQuery) =>
        new($"{settings.Url.GetLeftPart(UriPartial.Path).TrimEnd('/')}/{pathAndQuery}");

    protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request, CancellationToken cancellationToken)
    {
        request.Headers.Authorization = login;
        if (settings.Version == 1 && request.RequestUri!.AbsolutePath.EndsWith("/api/v2/write", StringComparison.Ordinal))
        {
            string policy = Uri.EscapeDataString(settings.RetentionPolicy ?? "");
            request.RequestUri = Address(settings, $"write?db={Uri.EscapeDataString(settings.Bucket)}&rp={policy}&precision=ms");
        }

        return base.SendAsync(request, cancellationToken);
    }
}
