using Microsoft.AspNetCore.Routing;

namespace Reactors.Service.Web;

/// <summary>A part of the web server, which the host lists. Its routes stand behind the <see cref="WebGuard"/>.</summary>
internal interface IWebRoutes
{
    void Map(IEndpointRouteBuilder routes);
}
