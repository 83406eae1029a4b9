using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using static System.FormattableString;

namespace Reactors.Service.Tags;

/// <summary>Reads a plant, and prints what would have been written to it.</summary>
internal sealed class DryRunTags(IPlantTags plant, IReadOnlyList<Tag> outputs, TextWriter printer) : IPlantTags
{
    public LinkHealth Health => plant.Health;

    public Task FirstAttempt => plant.FirstAttempt;

    public Task<TagReading[]> ReadAsync(CancellationToken cancellation) => plant.ReadAsync(cancellation);

    public async Task<string?[]> WriteAsync(IReadOnlyList<OutputValue> values, CancellationToken cancellation)
    {
        var texts =
            from value in values
            orderby value.Output
            let tag = outputs[value.Output]
            select Invariant($"{tag.Name} = {value.Value:G7} {tag.Unit.Label}").TrimEnd();
        await printer.WriteLineAsync($"Not written: {string.Join(", ", texts)}");
        return new string?[values.Count];
    }

    public ValueTask DisposeAsync() => plant.DisposeAsync();
}
