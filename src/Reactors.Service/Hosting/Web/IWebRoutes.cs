using Microsoft.AspNetCore.Routing;

namespace Reactors.Service.Hosting.Web;

/// <summary>
/// A part of the web server. Every implementer in this assembly is found, and made with the host's services as its arguments.
/// Its routes stand behind the <see cref="WebGuard"/>.
/// </summary>
internal interface IWebRoutes
{
    void Map(IEndpointRouteBuilder routes);
}
