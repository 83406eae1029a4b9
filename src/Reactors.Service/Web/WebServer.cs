using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Service.Web;

/// <summary>Sets Kestrel up from the plant file's <c>web</c> section.</summary>
internal static partial class WebServer
{
    private const int MaxConnections = 200;
    private const int MaxBodySize = 64 * 1024;

    /// <exception cref="BadInputException">The settings are unsafe, or name a file or a secret that cannot be used.</exception>
    public static WebApplication Build(WebApplicationBuilder builder, WebSettings settings)
    {
        var (addresses, https, guard) = Prepare(settings);
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.AddServerHeader = false;
            kestrel.Limits.MaxConcurrentConnections = MaxConnections;
            kestrel.Limits.MaxRequestBodySize = MaxBodySize;
            foreach (var address in addresses)
            {
                kestrel.Listen(address, settings.Url.Port, listen => Secure(listen, https));
            }
        });

        // Each hand-over to another thread costs more than a small request. Sockets complete on the thread pool, so a handler may block.
        builder.WebHost.UseSockets(sockets => sockets.UnsafePreferInlineScheduling = true);
        builder.Services.AddRoutingCore().AddSingleton<Metrics>();

        var app = builder.Build();
        app.Use(guard.InvokeAsync);
        return app;
    }

    /// <summary>Finds what <see cref="Build"/> would object to, without opening a port.</summary>
    /// <exception cref="BadInputException">The settings are unsafe, or name a file or a secret that cannot be used.</exception>
    /// <returns>The addresses on which it would listen.</returns>
    public static IPAddress[] Validate(WebSettings settings) => Prepare(settings).Addresses;

    public static JobFailedException CannotListen(WebSettings settings, Exception cause) => new(
        $"The web server cannot listen at {settings.Url}: {cause.GetBaseException().Message}. " +
        "Stop the program that uses that port, or change web.url.");

    /// <exception cref="JobFailedException">The port cannot be opened.</exception>
    public static async Task StartAsync(WebApplication app, CancellationToken cancellation)
    {
        foreach (var routes in app.Services.GetServices<IWebRoutes>())
        {
            routes.Map(app);
        }

        try
        {
            await app.StartAsync(cancellation);
        }
        catch (Exception exception) when (exception is IOException or SocketException)
        {
            throw CannotListen(app.Services.GetRequiredService<PlantSpec>().Web!, exception);
        }

        LogListening(app.Services.GetRequiredService<ILogger<IWebRoutes>>(), AddressOf(app));
    }

    public static Uri? AddressOf(WebApplication app) => app.Urls.Select(url => new Uri(url)).FirstOrDefault();

    private static (IPAddress[] Addresses, HttpsConnectionAdapterOptions?, WebGuard) Prepare(WebSettings settings)
    {
        var addresses = Resolve(settings.Url);
        bool isLoopback = addresses.All(IPAddress.IsLoopback);
        bool isHttps = settings.Url.Scheme == Uri.UriSchemeHttps;
        if (!isLoopback && !settings.AllowInsecure && !(isHttps && settings.User is not null))
        {
            throw new BadInputException(
                $"web.url is \"{settings.Url}\", which other machines can reach. Use https with web.certificate, " +
                "web.user and web.password; or listen on 127.0.0.1; or set web.allowInsecure to true.");
        }

        return (addresses, isHttps ? LoadCertificate(settings.Certificate) : null, new(settings, isLoopback));
    }

    private static IPAddress[] Resolve(Uri url)
    {
        try
        {
            return IPAddress.TryParse(url.IdnHost, out var address) ? [address]
                : url.IsLoopback ? [IPAddress.Loopback]
                : [.. Dns.GetHostAddresses(url.IdnHost).Distinct()];
        }
        catch (SocketException)
        {
            // Not a wrong setting for certain: just after a boot, names may not resolve yet.
            throw new JobFailedException(
                $"web.url is \"{url}\", but that host name is unknown. Use an address of this machine, such as 127.0.0.1.");
        }
    }

    private static HttpsConnectionAdapterOptions LoadCertificate(CertificateFiles? files)
    {
        if (files is null)
        {
            throw new BadInputException(
                "web.url is https, so web.certificate must name a certificate and its private key, both as PEM.");
        }

        try
        {
            using var pair = X509Certificate2.CreateFromPemFile(files.Certificate, files.PrivateKey);
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(files.Certificate);

            // Windows' TLS cannot use a key that was read from PEM, but can after a round trip through PKCS #12.
            var usable = X509CertificateLoader.LoadPkcs12(pair.Export(X509ContentType.Pkcs12), null);
            return new() { ServerCertificate = usable, ServerCertificateChain = chain };
        }
        catch (Exception exception)
            when (exception is CryptographicException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            throw new BadInputException(
                $"web.certificate cannot be used ({files.Certificate}, {files.PrivateKey}): {exception.Message} " +
                "Give a certificate and its unencrypted private key, both as PEM.");
        }
    }

    private static void Secure(ListenOptions listen, HttpsConnectionAdapterOptions? https)
    {
        if (https is not null)
        {
            listen.UseHttps(https);
        }
    }

    [LoggerMessage(LogLevel.Information, "The page is at {Address}")]
    private static partial void LogListening(ILogger logger, Uri? address);
}
