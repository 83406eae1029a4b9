using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Service.ScanLoop;
using Reactors.Service.Store;
using Reactors.Service.Twin;
using Reactors.Service.Web;

namespace Reactors.Service.Page;

/// <summary>The page's own routes; programs have <c>/api/latest</c>. Without a twin, none of them changes anything.</summary>
internal sealed class PageRoutes(
    PlantSpec plant,
    ResultFeed feed,
    Diagnostics diagnostics,
    HistoryReader history,
    ITwinControls? twin = null,
    TrueHistory? truth = null) : IWebRoutes
{
    private readonly LastResiduals residuals = new(plant, history);

    // The variables are known from the first result on.
    private Edition? Current => field ??= feed.Latest is var (result, _) ? Edition.Of(new(plant, result.Variables), twin) : null;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/page/state", context => State().ExecuteAsync(context));
        routes.MapGet("/page/plant", Answer((_, edition) => PageJson.Of(edition.Plant with { History = StoredSeconds() })));
        routes.MapGet("/page/trends", Answer((request, edition) => Trends(request, edition.Catalogue)));
        routes.MapGet("/page/history.csv", Answer((request, edition) => Download(request, edition.Catalogue)));
        if (twin is not null)
        {
            routes.MapPost("/page/twin", Answer((request, edition) => edition.Twin!.WriteAsync(request)));
        }
    }

    private IResult State()
    {
        var (edition, live) = (Current, diagnostics.Live);
        return PageJson.Of(new
        {
            Edition = edition?.Id,
            Newest = feed.Latest?.Result.Time,
            Age = feed.Latest?.Age.TotalSeconds,
            Scan = edition is null || live is null ? null : ScanView.Of(edition.Catalogue, residuals.Fill(live)),
            Truth = edition is { Plant.HasTruth: true } && live is not null ? ScanView.Of(edition.Catalogue, twin!.Truth) : null,
            Twin = edition?.Twin?.View(),
            Connections = ConnectionView.Of(diagnostics.Snapshot()),
        });
    }

    private IResult Trends(HttpRequest request, Catalogue catalogue) =>
        PageJson.Of(TrendView.Of(catalogue, TrendQuery.Parse(request.Query, catalogue), history, truth?.Reader, twin is not null));

    private IResult Download(HttpRequest request, Catalogue catalogue) =>
        HistoryDownload.Of(catalogue, TrendQuery.Parse(request.Query, catalogue), history, request.HttpContext.RequestAborted);

    private double StoredSeconds() => history.Extent() is var (oldest, newest) ? (newest - oldest).TotalSeconds : 0;

    private RequestDelegate Answer(Func<HttpRequest, Edition, IResult> answer) =>
        Answer((request, edition) => Task.FromResult(answer(request, edition)));

    private RequestDelegate Answer(Func<HttpRequest, Edition, Task<IResult>> answer) => async context =>
    {
        IResult result;
        try
        {
            result = Current is { } edition
                ? await answer(context.Request, edition)
                : PageJson.Refusal("There is no scan yet.", StatusCodes.Status503ServiceUnavailable);
        }
        catch (BadInputException exception)
        {
            result = PageJson.Refusal(exception.Message);
        }

        await result.ExecuteAsync(context);
    };

    /// <param name="Id">Changes with the layout and the program, so that a page left open through a restart loads itself again.</param>
    private sealed record Edition(Catalogue Catalogue, TwinPanel? Twin, PlantView Plant, string Id)
    {
        public static Edition Of(Catalogue catalogue, ITwinControls? twin)
        {
            var panel = twin is null ? null : new TwinPanel(twin, catalogue);
            var view = PlantView.Of(catalogue, panel?.Handles ?? []);
            byte[] digest = SHA256.HashData(JsonSerializer.SerializeToUtf8Bytes(view, PageJson.Options));
            return new(catalogue, panel, view, $"{typeof(Edition).Module.ModuleVersionId:N}-{Convert.ToHexStringLower(digest, 0, 8)}");
        }
    }
}
