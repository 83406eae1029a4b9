using Reactors.Model.Beds;
using Reactors.Model.Units;

namespace Reactors.Model;

/// <summary>What sets one running train apart from its description, other than its temperatures and compositions.</summary>
/// <param name="Inputs">In SI, by the variables' names. One that the train does not take as an input is passed over.</param>
/// <param name="Corrections">By "unit/name". A list has a number for each strip, and is stretched to another count of strips.</param>
internal sealed record Calibration(IReadOnlyDictionary<string, double> Inputs, IReadOnlyDictionary<string, double[]> Corrections)
{
    public static Calibration Of(Train train)
    {
        Dictionary<string, double[]> corrections = [];
        foreach (var (name, owner) in CorrectedParts(train))
        {
            StateArchive.Save(owner, name, corrections);
        }

        return new(
            train.Variables.Where(variable => variable.IsInput).ToDictionary(input => input.Name, input => train[input.Name]), corrections);
    }

    public void ApplyTo(Train train)
    {
        var own = Of(train);
        foreach (var (name, value) in Inputs.Where(input => own.Inputs.ContainsKey(input.Key)))
        {
            train[name] = value;
        }

        var stretched = own.Corrections.ToDictionary(
            part => part.Key, part => Stretched(Corrections.GetValueOrDefault(part.Key, part.Value), part.Value.Length));
        foreach (var (name, owner) in CorrectedParts(train))
        {
            StateArchive.Restore(owner, name, stretched);
        }
    }

    private static double[] Stretched(double[] values, int count) =>
        [.. Enumerable.Range(0, count).Select(i => values[(int)((i + 0.5) * values.Length / count)])];

    private static IEnumerable<(string Name, IStateful Owner)> CorrectedParts(Train train) =>
    [
        .. train.Units.OfType<Bed>().Select(bed => (bed.Name, (IStateful)bed.Corrections)),
        .. train.Units.OfType<Reformer>().Select(reformer => (reformer.Name, (IStateful)new FeedCorrection(reformer))),
    ];

    private sealed class FeedCorrection(Reformer reformer) : IStateful
    {
        public void Persist(ref StateArchive archive) => reformer.ExtraCarbon = archive.Kept("extraCarbon", reformer.ExtraCarbon);
    }
}
