using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation.Measurements;

/// <summary>Where an instrument sits.</summary>
/// <param name="Unit">The first part of its variable's name.</param>
/// <param name="Bed">Its bed's place among the train's beds, or -1. Any gas analyser belongs to the last bed before it.</param>
/// <param name="Depth">As a share of the bed; infinite if it is not within the catalyst.</param>
internal sealed record Site(Variable Variable, string Unit, int Bed, double Depth)
{
    public bool IsProbe => double.IsFinite(Depth);

    public bool IsBedOutlet => Bed >= 0 && Variable.Name == $"{Unit}.Outlet.Temperature";

    /// <summary>Whether other thermocouples sit at its depth, so that it stands for a part of the cross-section only.</summary>
    public bool SharesDepth { get; private init; }

    public static Site[] Of(Train train, IReadOnlyList<InstrumentSpec> instruments)
    {
        Site[] sites = [.. instruments.Select(instrument => Of(train, train.Variables[instrument.Variable]))];
        return [.. sites.Select(site => site with { SharesDepth = site.IsProbe && sites.Count(site.IsLevelWith) > 1 })];
    }

    public bool IsLevelWith(Site other) => other.Bed == Bed && (other.Depth == Depth || Math.Abs(other.Depth - Depth) < Priors.SameDepth);

    private static Site Of(Train train, Variable variable)
    {
        string unit = variable.Name.Split('.')[0];
        int place = train.Units.Select(other => other.Name).ToList().IndexOf(unit);
        int bed = train.Units.Take(place + 1).Count(train.Beds.Contains) - 1;
        if (bed < 0 || train.Beds[bed].Name != unit)
        {
            return new(variable, unit, variable.Quantity == Quantity.Fraction ? bed : -1, double.PositiveInfinity);
        }

        var spec = train.Beds[bed].Spec;
        var probe = spec.Probes.FirstOrDefault(probe => $"{unit}.{probe.Name}" == variable.Name);
        return new(variable, unit, bed, probe?.Depth / spec.Length ?? double.PositiveInfinity);
    }
}
