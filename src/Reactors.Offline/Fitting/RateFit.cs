using Reactors.Estimation.Fitting;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Offline.Fitting;

/// <summary>
/// Fits a bed's rate law to measured rates, by their mean relative error. The surface law starts from the lines of Arrhenius
/// through its isotherms, as in Bittanti et al.; a last fit to all the rates at once then gives the constants their intervals.
/// </summary>
internal sealed class RateFit(BedSpec bed, IReadOnlyList<MeasuredRate> rates)
{
    // The least spread that shows an activation energy, in K, and an exponent, as a ratio.
    private const double TemperatureSpread = 5;
    private const double RatioSpread = 1.1;

    private readonly IReadOnlyList<Isotherm> isotherms = bed.Catalyst.Kinetics is SurfaceLaw law
        ? KineticsFit.Isotherms(law, rates)
        : [];

    /// <summary>Each constant of the law whose condition varies among the rates.</summary>
    public IReadOnlyList<PlantParameter> UsualParameters() =>
    [
        .. PlantParameter.OfKinetics(bed.Name, bed.Catalyst.Kinetics).Where(parameter => parameter.Path.Split('.')[^1] switch
        {
            "rate" => true,
            "activationEnergy" => rates.Max(rate => rate.Temperature) - rates.Min(rate => rate.Temperature) > TemperatureSpread,
            "pressureExponent" => Varies(rate => rate.Pressure),
            var species => Varies(rate => rate.Gas[Enum.Parse<Species>(species)]),
        }),
    ];

    public FitReport Run(AdjustablePlant plant)
    {
        var result = Starts(plant)
            .Select(start => KineticsFit.Fit(start, values => LawOf(plant.At(values)), rates))
            .MinBy(fit => fit.Residuals.Average(Math.Abs))!;
        var (before, after) = (LawOf(plant.AtStart), LawOf(plant.At(result.Values)));
        string summary = $"Fitted to {rates.Count} rates. "
            + Invariant($"Their mean relative error is {100 * MeanError(after):0.0} %, and was {100 * MeanError(before):0.0} %. ")
            + Invariant($"The constants hold at {after.ReferenceTemperature:G5} K and {after.ReferencePressure / 1e5:G5} bar.");
        if (bed.Activity != 1)
        {
            result = result.Warned(Invariant(
                $"The constants are the measured catalyst's; {bed.Name} still multiplies them by its activity, {bed.Activity:G4}."));
        }

        return new(summary, plant, result, isotherms.Count > 0 ? [IsothermTable()] : []);
    }

    private bool Varies(Func<MeasuredRate, double> condition) => rates.Max(condition) > RatioSpread * rates.Min(condition);

    private double MeanError(RateLaw law) => rates.Average(rate => Math.Abs(rate.RelativeError(law)));

    private RateLaw LawOf(TrainSpec plant) =>
        plant.Units.OfType<BedSpec>().Select(unit => unit.MainCharge).First(charge => charge.Name == bed.Name).Catalyst.Kinetics;

    // Few or noisy rates can send any one first guess astray, so each is tried, and the plant file's own too.
    private IEnumerable<IReadOnlyList<FitParameter>> Starts(AdjustablePlant plant)
    {
        RateLaw[] guesses = bed.Catalyst.Kinetics is SurfaceLaw law
            ? [KineticsFit.ThroughIsotherms(law, isotherms), KineticsFit.Pooled(law, rates)]
            : [];
        return guesses.Where(guess => guess != bed.Catalyst.Kinetics).Select(Unknowns)
            .Where(unknowns => plant.Accepts([.. unknowns.Select(unknown => unknown.Start)])).Append(plant.Unknowns);

        IReadOnlyList<FitParameter> Unknowns(RateLaw guess) =>
        [
            .. plant.Parameters.Select(parameter => PlantParameter.OfKinetics(bed.Name, guess)
                .FirstOrDefault(guessed => (guessed.Path, guessed.Unit) == (parameter.Path, parameter.Unit), parameter).Unknown),
        ];
    }

    private TextTable IsothermTable() => new(
        ["Isotherm [K]", "Rates", "k_ads", "k_des", "k_rd", "k_ri [mol/(kg s)]", "Mean error [%]"],
        [
            .. isotherms.Select(isotherm => new[]
            {
                Invariant($"{isotherm.Temperature:F1}"), $"{isotherm.Count}",
                Invariant($"{isotherm.Adsorption:G4}"), Invariant($"{isotherm.Desorption:G4}"),
                Invariant($"{isotherm.Reaction:G4}"), Invariant($"{isotherm.ReverseReaction:G4}"),
                Invariant($"{100 * isotherm.MeanError:F2}"),
            }),
        ]);
}
