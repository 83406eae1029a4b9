using Reactors.Estimation.Checks;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Service.Tags.OpcUa;
using static System.FormattableString;

namespace Reactors.Service.Commissioning;

/// <summary>One scan on the tags' present values, which shows wrong units and outputs that do not suit their tags.</summary>
internal static class TrialScan
{
    // Further from the plant file's value than this, a wrong unit is likelier than a change of load.
    private const double UsualRatio = 4;
    private const double UsualKelvins = 150;

    public static IEnumerable<Finding> Run(PlantSpec plant, IReadOnlyList<CheckedTag> tags, DateTimeOffset now)
    {
        var read = OpcUaPlantTags.WithManualTags(plant, tags.Where(tag => !tag.IsOutput).Select(tag => OpcUaPlantTags.Accept(
            Reactors.OpcUa.Tags.TagReading.Of(tag.Found.Value), plant.OpcUa!)));
        var passed = new TagGate(plant).Pass(TagGate.Seconds(now), read, plant.Clock?.Unit.ToSi(read[^1].Value) ?? double.NaN);
        var result = new Scanner(plant).Scan(now, TimeSpan.Zero, passed);
        var design = new Train(plant.Train);
        return
        [
            .. GateCheck.Judge(plant, tags, read, passed),
            .. result.Instruments.Zip(plant.Instruments, (report, tag) => Judge(report, tag, design)).OfType<Finding>(),
            .. Verdict(plant, result),
            .. tags.Where(tag => tag.IsOutput)
                .Zip(result.Outputs, (tag, value) => OutputCheck.Judge(tag, value, plant.Scan))
                .OfType<Finding>(),
        ];
    }

    private static IEnumerable<Finding> Verdict(PlantSpec plant, ScanResult result)
    {
        if (result.Status == Status.Failure)
        {
            // A bad input has a finding of its own.
            bool areInputsGood = result.Instruments.Take(plant.Inputs.Count).All(input => input.Health == Health.Ok.Text());
            return areInputsGood
                ? [Finding.Problem($"{string.Join(' ', result.Reasons)} Check the inputs' units, and the plant file's process.")]
                : [];
        }

        var predictions = plant.Outputs.Zip(result.Outputs)
            .Where(output => output.First.Variable is not (SensorVariables.Status or SensorVariables.Heartbeat))
            .Select(output => Invariant($"{output.First.Name} = {output.Second:G5} {output.First.Unit.Label}").TrimEnd())
            .DefaultIfEmpty("a prediction");
        return
        [
            Finding.Fine($"At these inputs the model gives {string.Join(", ", predictions)}. Nothing was written."),

            // A first scan's warm-up is no news.
            .. result.Reasons.Skip(result.Status == Status.FunctionCheck ? 1 : 0).Select(Finding.Note),
        ];
    }

    private static Finding? Judge(InstrumentReport report, Tag tag, Train design)
    {
        string name = $"{tag.Name} ({tag.Variable})";
        string unit = $"Check that the tag is in \"{tag.Unit.Symbol}\"";
        if (report.Health != Health.Ok.Text())
        {
            return report.Health == Health.BadQuality.Text()
                ? null
                : Finding.Problem($"{name} is {report.Health}: {report.Detail}. {unit}, and its \"range\" if it has one.");
        }

        int index = design.Variables.IndexOf(tag.Variable);
        if (double.IsNaN(report.Value)
            || design.Variables[index] is not { IsInput: true } variable
            || design[index] is not (> 0 and var stated))
        {
            return null;
        }

        bool isUsual = variable.Quantity == Quantity.Temperature
            ? Math.Abs(report.Value - stated) < UsualKelvins
            : report.Value / stated is > 1 / UsualRatio and < UsualRatio;
        double shown = tag.Unit.FromSi(stated, design.MolarMassOf(index));
        return isUsual
            ? null
            : Finding.Note(Invariant($"{name} is far from the plant file's {shown:G5} {tag.Unit.Symbol}. {unit}."));
    }
}
