using System.Security.Cryptography;
using System.Text.Json;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Plant.Laboratory;
using Reactors.Plant.Life;
using Reactors.Plant.Scanning;
using Reactors.Service.ScanLoop;
using Reactors.Service.Store;
using Reactors.Service.Twin;
using Reactors.Service.Web;

namespace Reactors.Service.Page;

/// <summary>The page's own routes; programs have <c>/api/latest</c>. Only a twin and manual tags take writes.</summary>
internal sealed class PageRoutes(
    PlantSpec plant,
    ResultFeed feed,
    Diagnostics diagnostics,
    HistoryReader history,
    ITwinControls? twin = null,
    TrueHistory? truth = null,
    LabBook? laboratory = null,
    LiveCatalyst? catalyst = null) : IWebRoutes
{
    private readonly LastResults results = new(plant, history, laboratory);
    private readonly LabPanel? form = laboratory is { Tags.Count: > 0 } ? new(laboratory) : null;

    // The variables are known from the first result on.
    private Edition? Current => field ??= feed.Latest is var (result, _) ? Edition.Of(new(plant, result.Variables), twin) : null;

    private DateTimeOffset Now => feed.Latest!.Value.Result.Time;

    public void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet("/page/state", context => State().ExecuteAsync(context));
        routes.MapGet("/page/plant", Answer((_, edition) => PageJson.Of(edition.Plant with { History = StoredSeconds() })));
        routes.MapGet("/page/trends", Answer((request, edition) => Trends(request, edition.Catalogue)));
        routes.MapGet("/page/history.csv", Answer((request, edition) => Download(request, edition.Catalogue)));
        routes.MapGet("/page/events", Answer((request, _) => PageJson.Of(EventViews.List(request.Query, history))));
        routes.MapGet("/page/moment", Answer((request, edition) => Moment(request, edition.Catalogue)));
        if (twin is not null)
        {
            routes.MapPost("/page/twin", Answer((request, edition) => edition.Twin!.WriteAsync(request)));
        }

        if (catalyst is not null)
        {
            routes.MapGet("/page/catalyst", Answer((_, _) => PageJson.Of(catalyst.Panels)));
            routes.MapGet("/page/what-if", Answer(async (request, _) =>
                PageJson.Of(await catalyst.TryAsync([.. request.Query.Select(change => (change.Key, $"{change.Value}"))]))));
        }

        if (form is not null)
        {
            routes.MapPost("/page/laboratory", Answer((request, _) => form.EnterAsync(request, Now)));
            routes.MapPost("/page/laboratory/withdrawal", Answer((request, _) => form.WithdrawAsync(request, Now)));
        }
    }

    private IResult State()
    {
        var (edition, live, service) = (Current, diagnostics.Live, diagnostics.Snapshot());
        bool isLinkLost = live is { IsLinkLost: true } || service.Link?.Problem is not null;
        return PageJson.Of(new
        {
            Edition = edition?.Id,
            Newest = feed.Latest?.Result.Time,
            Age = feed.Latest?.Age.TotalSeconds,
            Scan = edition is null || live is null ? null : ScanView.Of(edition.Catalogue, Shown(live)),
            IsLinkLost = isLinkLost,
            Truth = edition is { Plant.HasTruth: true } && live is not null ? ScanView.Of(edition.Catalogue, twin!.Truth) : null,
            Twin = edition?.Twin?.View(),
            Laboratory = form?.View(),
            Connections = ConnectionView.Of(service),
        });

        // Without the link nothing is known of the instruments, and none of them is to blame.
        ScanResult Shown(ScanResult result) => isLinkLost ? result with { Instruments = [] } : results.Fill(result);
    }

    private IResult Trends(HttpRequest request, Catalogue catalogue) => PageJson.Of(
        TrendView.Of(catalogue, TrendQuery.Parse(request.Query, catalogue), history, results, truth?.Reader, twin is not null));

    private IResult Moment(HttpRequest request, Catalogue catalogue) =>
        PageJson.Of(new { Scan = EventViews.Moment(request.Query, catalogue, feed.Latest!.Value.Result.Variables, history) });

    private IResult Download(HttpRequest request, Catalogue catalogue) =>
        HistoryDownload.Of(catalogue, TrendQuery.Parse(request.Query, catalogue), history, request.HttpContext.RequestAborted);

    private double StoredSeconds() => history.Extent() is var (oldest, newest) ? (newest - oldest).TotalSeconds : 0;

    private RequestDelegate Answer(Func<HttpRequest, Edition, IResult> answer) =>
        Answer((request, edition) => Task.FromResult(answer(request, edition)));

    private RequestDelegate Answer(Func<HttpRequest, Edition, Task<IResult>> answer) => async context =>
    {
        try
        {
            var result = Current is { } edition
                ? await answer(context.Request, edition)
                : PageJson.Refusal("There is no scan yet.", StatusCodes.Status503ServiceUnavailable);
            await result.ExecuteAsync(context);
        }
        catch (BadInputException exception)
        {
            await PageJson.Refusal(exception.Message).ExecuteAsync(context);
        }
        catch (JobFailedException) when (context.Response.HasStarted)
        {
            // The store has logged and counted it. A download that is cut off shows as failed; one that just ended would look whole.
            context.Abort();
        }
        catch (JobFailedException exception)
        {
            context.Response.Clear();
            await PageJson.Refusal(exception.Message, StatusCodes.Status503ServiceUnavailable).ExecuteAsync(context);
        }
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
