using Reactors.OpcUa.Client;
using Reactors.OpcUa.Messages;
using Reactors.OpcUa.Tags;
using Reactors.OpcUa.Types;
using Reactors.Plant.Description;
using Reactors.Service.Tags.OpcUa;
using static System.FormattableString;

namespace Reactors.Service.Commissioning;

/// <summary>A tag of the plant file, and what the server says of it.</summary>
internal sealed record CheckedTag(Tag Tag, bool IsOutput, TagDescription Found)
{
    /// <summary>For an output: the range that the server states for it, if any.</summary>
    public EURange? Range { get; init; }
}

/// <summary>Connects as the service would, and asks about every tag. It writes nothing.</summary>
internal sealed class LinkCheck(PlantSpec plant, TimeProvider time)
{
    private const int NodesToSearch = 2000;
    private static readonly TimeSpan SearchTime = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan NoticeableSkew = TimeSpan.FromSeconds(30);

    /// <summary>In the order of <see cref="OpcUaPlantTags.TagsOf"/>; empty without a connection.</summary>
    public IReadOnlyList<CheckedTag> Tags { get; private set; } = [];

    public async Task<IEnumerable<Finding>> RunAsync(CancellationToken cancellation)
    {
        var settings = OpcUaPlantTags.SettingsOf(plant);
        try
        {
            TagAddress[] addresses = [.. OpcUaPlantTags.AddressesOf(plant)];
            await using var session =
                await ClientSession.OpenAsync(OpcUaOptions.ForClient(settings, plant.DataDirectory, plant.Name), time, cancellation);
            var skew = await session.CheckAsync(cancellation) - time.GetUtcNow();
            Tags = await InspectAsync(new(session), addresses, cancellation);
            var nearby = Tags.All(tag => tag.Found.Exists) ? [] : await SearchAsync(session, cancellation);
            string? warning = OpcUaOptions.WarningOf(session.Security, settings);
            return
            [
                Finding.Fine($"Connected to {settings.Endpoint}, with security {session.Security}."),
                .. warning is null ? [] : new Finding[] { new(Severity.Warning, warning) },
                .. Skew(skew),
                .. Tags.Select(tag => Judge(tag, settings, nearby)).OfType<string>().Select(Finding.Problem),
            ];
        }
        catch (OpcUaException error)
        {
            throw OpcUaOptions.ToProductError(error);
        }
    }

    private async Task<List<CheckedTag>> InspectAsync(TagInspector inspector, TagAddress[] addresses, CancellationToken cancellation)
    {
        List<CheckedTag> tags = [];
        foreach (var (tag, found) in OpcUaPlantTags.TagsOf(plant).Zip(await inspector.DescribeAsync(addresses, cancellation)))
        {
            bool isOutput = tags.Count >= addresses.Length - plant.Outputs.Count;
            var range = isOutput && found.Exists ? await inspector.RangeOfAsync(found.Node, cancellation) : null;
            tags.Add(new(tag, isOutput, found) { Range = range });
        }

        return tags;
    }

    private static IEnumerable<Finding> Skew(TimeSpan? skew)
    {
        if (skew is { } lead && lead.Duration() > NoticeableSkew)
        {
            string side = lead.Ticks > 0 ? "ahead of" : "behind";
            yield return Finding.Note(
                Invariant($"The server's clock is {lead.Duration().TotalSeconds:0} s {side} ours. ")
                + "Scans carry this machine's time, so make sure that it is the right one.");
        }
    }

    private static string WhereElse(Tag tag, OpcUaSettings settings, IReadOnlyList<FoundTag> nearby) =>
        nearby.FirstOrDefault(other => other.Name.Equals(tag.Name, StringComparison.OrdinalIgnoreCase)) is { } namesake
            ? $"It has {namesake.Path}: if that is meant, give the tag \"node\": \"{namesake.NodeToPaste}\"."
            : $"Find it with 'reactors browse {settings.Endpoint}', and correct \"tag\", \"node\" or opcUa.namespace.";

    // Only for a better hint, so a server that cannot be searched is no problem.
    private async Task<IReadOnlyList<FoundTag>> SearchAsync(ClientSession session, CancellationToken cancellation)
    {
        using var limit = new CancellationTokenSource(SearchTime, time);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(limit.Token, cancellation);
        try
        {
            return await new TagBrowser(session, NodesToSearch).FindAsync(StandardNode.Objects, either.Token);
        }
        catch (Exception error)
            when (error is OpcUaException or OperationCanceledException && !cancellation.IsCancellationRequested)
        {
            return [];
        }
    }

    private string? Judge(CheckedTag entry, OpcUaSettings settings, IReadOnlyList<FoundTag> nearby)
    {
        var (tag, isOutput, found) = entry;
        var status = found.Value.Status;
        string user = settings.User is { } name ? $"the user \"{name}\"" : "this login";
        bool isTimeTag = plant.Instruments.Any(instrument => instrument.TimeTag == tag);
        string? problem = found switch
        {
            { Exists: false } when status == StatusCode.BadIndexRangeNoData =>
                $"has no element {tag.Index}. {found.Problem} Correct \"index\".",
            { Exists: false } => $"is not at {tag.Node}. {found.Problem} {WhereElse(tag, settings, nearby)}",
            { Type: BuiltInType.DateTime, CanRead: true } when isTimeTag && status.IsGood => null,
            { IsArray: true } => "is an array. Give the tag an \"index\", which counts from 0.",
            { IsNumber: false } when isTimeTag && found.Type != BuiltInType.DateTime =>
                $"has the type {TagFacts.Of(found).Type}. Choose a tag that holds a DateTime, or Unix seconds.",
            { IsNumber: false } when !isTimeTag => $"has the type {TagFacts.Of(found).Type}. Choose a tag that holds one number.",
            { CanWrite: false } when isOutput => $"is not writable. Make it writable in the server, for {user}.",
            { IgnoresIndex: true } when isOutput => $"is not writable. {WriteMends.For(nameof(StatusCode.BadWriteNotSupported), tag)}",
            _ when isOutput => Tags.FirstOrDefault(other => other.Found.Target == found.Target) is { } first && first != entry
                ? $"is the same node as {first.Tag.Name} ({first.Tag.Variable}) and would overwrite it. Give it its own."
                : null,
            { CanRead: false } => $"is not readable. Make it readable in the server, for {user}.",
            _ when GateCheck.IsSwitchedOff(tag, Tags) => null,
            _ when status.IsBad => $"has the quality {status.Name}. Check the instrument, and the server's link to it.",
            _ when status.IsUncertain && !settings.AcceptUncertain =>
                $"has the quality {status.Name}. Check the instrument, or set opcUa.acceptUncertain to true.",
            _ when found.Value.Value.ToNumber() is not { } number || !double.IsFinite(number) =>
                "holds no number. Check the instrument, and the server's link to it.",
            _ => null,
        };
        return problem is null ? null : $"{tag.Name} ({tag.Variable}) {problem}";
    }
}
