using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Security;
using Reactors.OpcUa.Types;
using Reactors.Plant;
using Reactors.Plant.Description;
using Reactors.Service.Tags.OpcUa;

namespace Reactors.Service.Commissioning;

/// <summary>Which of a server's tags to list.</summary>
/// <param name="Start">The id of the node to start from; null for Objects.</param>
/// <param name="Filter">Text that a tag's path or node id must hold, in any case; or null.</param>
/// <param name="Limit">How many folders and variables to open.</param>
internal sealed record BrowseQuery(string? Start, string? Filter, int Limit);

/// <summary>What <c>reactors browse</c> shows.</summary>
/// <param name="Security">Of the connection.</param>
/// <param name="Gaps">Sentences on what is missing from the list.</param>
internal sealed record ServerListing(
    string Security, IReadOnlyList<(FoundTag Tag, TagFacts Facts)> Tags, IReadOnlyList<string> Gaps)
{
    /// <exception cref="BadInputException">A setting is wrong.</exception>
    /// <exception cref="JobFailedException">The server cannot be reached, or refuses.</exception>
    public static async Task<ServerListing> ReadAsync(
        ClientOptions options, BrowseQuery query, TimeProvider time, CancellationToken cancellation)
    {
        try
        {
            var start = query.Start is null ? new(StandardNode.Objects) : ExpandedNodeId.Parse(query.Start);
            await using var session = await ClientSession.OpenAsync(options, time, cancellation);
            var root = start.Resolve(session.Namespaces) ?? throw new JobFailedException(
                $"The server has no namespace \"{start.NamespaceUri}\". Browse without --node to see what it has.");
            var browser = new TagBrowser(session, query.Limit);
            var tags = (await browser.FindAsync(root, cancellation)).Where(tag => Matches(tag, query.Filter)).ToList();
            string[] cut = browser.IsCutShort
                ? [$"The list is cut short after {query.Limit} nodes. Start lower with --node, or raise --limit."]
                : [];
            return new(
                $"{session.Security}", [.. tags.Zip(await browser.DescribeAsync(tags, cancellation))], [.. browser.Gaps, .. cut]);
        }
        catch (OpcUaException error)
        {
            throw OpcUaOptions.ToProductError(error);
        }
    }

    /// <summary>Whether a server lets anyone in without security, so that a first look needs no certificates.</summary>
    /// <exception cref="JobFailedException">The server cannot be reached.</exception>
    public static async Task<bool> IsOpenAsync(OpcUaSettings settings, TimeProvider time, CancellationToken cancellation)
    {
        try
        {
            var endpoints = await Discovery.GetEndpointsAsync(
                new(settings.Endpoint) { Timeout = settings.Timeout }, time, cancellation);
            return endpoints.Any(endpoint => ChannelSecurity.Of(endpoint) == ChannelSecurity.None
                && endpoint.UserIdentityTokens.Any(token => token.TokenType == UserTokenType.Anonymous));
        }
        catch (OpcUaException error)
        {
            throw OpcUaOptions.ToProductError(error);
        }
    }

    private static bool Matches(FoundTag tag, string? filter) =>
        filter is null
        || tag.Path.Contains(filter, StringComparison.OrdinalIgnoreCase)
        || tag.Node.NodeId.IdentifierText.Contains(filter, StringComparison.OrdinalIgnoreCase);
}
