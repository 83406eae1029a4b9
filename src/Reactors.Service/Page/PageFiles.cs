using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Reactors.Service.Web;

namespace Reactors.Service.Page;

/// <summary>Serves the page's files from the assembly, under a policy that lets a browser load and run nothing else.</summary>
internal sealed class PageFiles : IWebRoutes
{
    private const string Prefix = "page/";

    // Trusted types make every way from a string to markup throw, so a tag's name can only ever be text.
    private const string Policy =
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; " +
        "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'; trusted-types 'none'";

    private static readonly Assembly Own = typeof(PageFiles).Assembly;

    public void Map(IEndpointRouteBuilder routes)
    {
        foreach (string resource in Own.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            string path = resource == Prefix + "index.html" ? "/" : $"/assets/{resource[Prefix.Length..]}";
            routes.MapMethods(path, [HttpMethods.Get, HttpMethods.Head], context => Send(context, resource));
        }
    }

    private static Task Send(HttpContext context, string resource)
    {
        context.Response.Headers.ContentSecurityPolicy = Policy;
        return Results.Stream(Own.GetManifestResourceStream(resource)!, $"{TypeOf(resource)}; charset=utf-8").ExecuteAsync(context);
    }

    private static string TypeOf(string resource) => Path.GetExtension(resource) switch
    {
        ".html" => "text/html",
        ".js" => "text/javascript",
        ".css" => "text/css",
        ".svg" => "image/svg+xml",
        _ => "text/plain",
    };
}
