using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Reactors.Plant.Scanning;
using Reactors.Service.ScanLoop;

namespace Reactors.Service.Web;

/// <summary>The routes for programs: the last scan, the health check and the metrics.</summary>
internal sealed class StatusRoutes(Diagnostics diagnostics, Metrics metrics) : IWebRoutes
{
    public const string HealthPath = "/healthz";

    private const string NoLiveScan = "There is no current scan.";

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/api/latest", context => Latest().ExecuteAsync(context));
        routes.MapMethods(
            HealthPath,
            [HttpMethods.Get, HttpMethods.Head],
            context => Health(WebGuard.IsLoggedIn(context)).ExecuteAsync(context));
        metrics.Map(routes, "/metrics");
    }

    private static IResult Json(JsonObject body, bool isAvailable) => Results.Text(
        body.ToJsonString(), "application/json",
        statusCode: isAvailable ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable);

    private IResult Latest()
    {
        if (diagnostics.Live is not { } result)
        {
            return Json(new() { ["error"] = NoLiveScan }, isAvailable: false);
        }

        var body = new JsonObject { ["Time"] = result.Time.UtcDateTime };
        foreach (var (variable, value) in result.Variables.Zip(result.Values))
        {
            body[variable.Name] = double.IsFinite(value) ? value : null;
        }

        foreach (var report in result.Instruments)
        {
            body[report.Tag + SensorVariables.Health] = report.Health;
        }

        return Json(body, isAvailable: true);
    }

    private IResult Health(bool withReasons)
    {
        var result = diagnostics.Live;
        bool predicts = result is { Status: not Status.Failure };
        string[] problems = [.. result?.Reasons ?? [NoLiveScan], .. diagnostics.Snapshot().Problems];
        var body = new JsonObject { ["status"] = !predicts ? "failed" : problems.Length > 0 ? "degraded" : "ok" };
        if (withReasons)
        {
            body["problems"] = new JsonArray([.. problems.Select(problem => (JsonNode)problem)]);
        }

        return Json(body, predicts);
    }
}
