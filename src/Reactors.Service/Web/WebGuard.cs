using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Reactors.OpcUa.Security;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Service.Web;

/// <summary>
/// Stands before every route: the login, and the checks that keep other sites from using an operator's browser.
/// </summary>
internal sealed partial class WebGuard
{
    // After this many failures from one address, only every hundredth is logged.
    private const int FailuresToLog = 20;

    private readonly WebSettings settings;
    private readonly bool isLoopback;
    private readonly byte[]? login;

    /// <exception cref="BadInputException">The password is missing.</exception>
    public WebGuard(WebSettings settings, bool isLoopback)
    {
        this.settings = settings;
        this.isLoopback = isLoopback;
        if (settings.User is { } user)
        {
            login = settings.Password?.Reveal() is { Length: > 0 } password
                ? SHA256.HashData(Encoding.UTF8.GetBytes($"{user}:{password}"))
                : throw new BadInputException("web.user needs a web.password that is not empty, such as \"env:PAGE_PASSWORD\".");
        }
    }

    /// <summary>False only for the health check, which answers without the login, but then in one word.</summary>
    public static bool IsLoggedIn(HttpContext context) => context.Items.ContainsKey(typeof(WebGuard));

    public Task InvokeAsync(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.XContentTypeOptions = "nosniff";
        headers.XFrameOptions = "DENY";
        headers.CacheControl = "no-store";
        if (!IsOurName(request.Host.Host))
        {
            return Refuse(
                context,
                HttpStatusCode.MisdirectedRequest,
                "Use this server's address, or the name in web.url. With a login, any name serves.");
        }

        if (!HttpMethods.IsGet(request.Method) && !HttpMethods.IsHead(request.Method) && IsFromAnotherSite(request))
        {
            return Refuse(context, HttpStatusCode.Forbidden, "Requests from other sites are refused.");
        }

        return AdmitAsync(context, next);
    }

    private static Task Refuse(HttpContext context, HttpStatusCode status, string reason) =>
        Results.Text(reason + "\n", statusCode: (int)status).ExecuteAsync(context);

    // Browsers say where a request comes from, and a page cannot change that. Other clients send neither header.
    private static bool IsFromAnotherSite(HttpRequest request) => request.Headers["Sec-Fetch-Site"] is [var site]
        ? site is not ("same-origin" or "none")
        : request.Headers.Origin is [var origin]
            && !$"{request.Scheme}://{request.Host}".Equals(origin, StringComparison.OrdinalIgnoreCase);

    // In DNS rebinding a foreign site points its own name at this server. It cannot use an address, a local name without a dot,
    // or our login, which the browser keeps for our name alone.
    private bool IsOurName(string host) =>
        login is not null
        || IPAddress.TryParse(host, out _)
        || host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || host.Equals(settings.Url.IdnHost, StringComparison.OrdinalIgnoreCase)
        || (!isLoopback && !host.Contains('.'));

    private async Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        bool? isLoggedIn = login is null ? true : await LogInAsync(context);
        if (isLoggedIn == true)
        {
            context.Items[typeof(WebGuard)] = this;
        }

        if (isLoggedIn == true || context.Request.Path == StatusRoutes.HealthPath)
        {
            await next(context);
        }
        else if (isLoggedIn is null)
        {
            context.Response.Headers.RetryAfter = "2";
            await Refuse(context, HttpStatusCode.TooManyRequests, "Too many logins from this address have failed. Try again shortly.");
        }
        else
        {
            context.Response.Headers.WWWAuthenticate = "Basic realm=\"Reactors\", charset=\"UTF-8\"";
            await Refuse(context, HttpStatusCode.Unauthorized, "Log in with web.user and web.password.");
        }
    }

    /// <returns>Null if the login was not looked at, because too many are waiting.</returns>
    private async Task<bool?> LogInAsync(HttpContext context)
    {
        // A browser's first request has no login, and is no guess.
        if (context.Request.Headers.Authorization.Count == 0)
        {
            return false;
        }

        // A page that is open already must not wait behind someone else's guesses, as it would behind one proxy.
        var connection = context.Features.GetRequiredFeature<IConnectionItemsFeature>().Items;
        var logins = context.RequestServices.GetRequiredService<LoginThrottle>();
        var address = context.Connection.RemoteIpAddress ?? IPAddress.None;
        bool? isRight = null;
        if (IsKnown())
        {
            Check();
        }
        else
        {
            await logins.TryInTurnAsync(address, Check, context.RequestAborted);
        }

        return isRight;

        // With HTTP/2, a connection's requests come at once.
        bool IsKnown()
        {
            lock (connection)
            {
                return connection.ContainsKey(typeof(WebGuard));
            }
        }

        void Check()
        {
            isRight = HasLogin(context.Request);
            lock (connection)
            {
                _ = isRight == true ? connection.TryAdd(typeof(WebGuard), this) : connection.Remove(typeof(WebGuard));
            }

            if (isRight == false && logins.Fail(address) is var failures && (failures <= FailuresToLog || failures % 100 == 0))
            {
                LogFailure(context.RequestServices.GetRequiredService<ILogger<WebGuard>>(), address, failures);
            }
        }
    }

    private bool HasLogin(HttpRequest request)
    {
        if (!AuthenticationHeaderValue.TryParse(request.Headers.Authorization, out var header)
            || !header.Scheme.Equals("Basic", StringComparison.OrdinalIgnoreCase)
            || header.Parameter is not { } encoded)
        {
            return false;
        }

        // Digests are compared, so that the time taken tells nothing, not even the length.
        var decoded = new byte[encoded.Length];
        return Convert.TryFromBase64String(encoded, decoded, out int length)
            && CryptographicOperations.FixedTimeEquals(SHA256.HashData(decoded.AsSpan(0, length)), login);
    }

    [LoggerMessage(LogLevel.Warning, "Web client {Address}: Wrong user or password. Failed logins from this address: {Failures}.")]
    private static partial void LogFailure(ILogger logger, IPAddress address, int failures);
}
