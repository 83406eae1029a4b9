using System.Net;
using System.Net.Http.Headers;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Http;
using Reactors.Plant;
using Reactors.Plant.Description;

namespace Reactors.Service.Web;

/// <summary>
/// Stands before every route: the login, and the checks that keep other sites from using an operator's browser.
/// </summary>
internal sealed class WebGuard
{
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

        if (login is null || HasLogin(request))
        {
            context.Items[typeof(WebGuard)] = this;
        }
        else if (request.Path != StatusRoutes.HealthPath)
        {
            headers.WWWAuthenticate = "Basic realm=\"Reactors\", charset=\"UTF-8\"";
            return Refuse(context, HttpStatusCode.Unauthorized, "Log in with web.user and web.password.");
        }

        return next(context);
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
}
