using MathNet.Numerics.LinearAlgebra;
using Reactors.Model.Kinetics;
using Reactors.Thermo;

namespace Reactors.Estimation.Fitting;

/// <summary>A rate, mol/(kg s), measured free of diffusion in a gas of these mole fractions, at K and Pa.</summary>
internal readonly record struct MeasuredRate(double Temperature, double Pressure, Composition Gas, double Rate)
{
    /// <summary>One term of the cost (17), with its sign.</summary>
    public double RelativeError(RateLaw law) => (law.SteadyRate(Gas, Temperature, Pressure) - Rate) / Math.Abs(Rate);
}

/// <summary>The surface law's constants at one temperature, in mol/(kg s) at the law's reference pressure.</summary>
/// <param name="MeanError">The cost (17).</param>
internal sealed record Isotherm(
    double Temperature, int Count, double Adsorption, double Desorption, double Reaction, double MeanError)
{
    /// <summary>k_ri, by the constraint (15).</summary>
    public double ReverseReaction => Reaction * Adsorption / (Desorption * ShiftReaction.EquilibriumConstant(Temperature));
}

/// <summary>
/// The identification of Bittanti et al., section 4.2: at each temperature the three independent constants of the surface
/// law, by their mean relative error (17), and then a line of Arrhenius (18) through each.
/// </summary>
internal static class KineticsFit
{
    // K. Rates that are measured within this of each other belong to one isotherm.
    private const double IsothermWidth = 2;

    // One more than there are constants.
    private const int FewestRates = 4;

    /// <summary>Minimises the mean relative error (17). Least squares leads the way, since it has no corners to halt at.</summary>
    /// <param name="law">The law for values of the parameters.</param>
    public static FitResult Fit(
        IReadOnlyList<FitParameter> parameters, Func<double[], RateLaw> law, IReadOnlyList<MeasuredRate> rates)
    {
        var squares = new Regression(parameters, values => Errors(law(values), rates));
        return (squares.From(squares.Fit()) with { Loss = Loss.Absolute }).Fit();
    }

    /// <summary>The constants at each temperature that has enough rates, from the coldest up.</summary>
    /// <param name="law">Gives the pressure's effect, and the first guess where the rates give none.</param>
    public static IReadOnlyList<Isotherm> Isotherms(SurfaceLaw law, IEnumerable<MeasuredRate> rates)
    {
        List<List<MeasuredRate>> groups = [];
        foreach (var rate in rates.OrderBy(rate => rate.Temperature))
        {
            if (groups.Count == 0 || rate.Temperature - groups[^1][0].Temperature > IsothermWidth)
            {
                groups.Add([]);
            }

            groups[^1].Add(rate);
        }

        return [.. groups.Where(group => group.Count >= FewestRates).Select(group => FitIsotherm(law, group))];
    }

    /// <summary>The law whose constants follow the isotherms. A single isotherm leaves the activation energies as they are.</summary>
    public static SurfaceLaw ThroughIsotherms(SurfaceLaw law, IReadOnlyList<Isotherm> isotherms)
    {
        return isotherms.Count == 0 ? law : law with
        {
            Adsorption = Line(law.Adsorption, isotherm => isotherm.Adsorption),
            Desorption = Line(law.Desorption, isotherm => isotherm.Desorption),
            Reaction = Line(law.Reaction, isotherm => isotherm.Reaction),
        };

        Arrhenius Line(Arrhenius known, Func<Isotherm, double> constant)
        {
            double[] x = [.. isotherms.Select(isotherm => law.Warmth(isotherm.Temperature))];
            double[] y = [.. isotherms.Select(isotherm => Math.Log(constant(isotherm)))];
            var (intercept, energy) = x.Length > 1
                ? MathNet.Numerics.Fit.Line(x, y)
                : (y[0] - known.ActivationEnergy * x[0], known.ActivationEnergy);
            return new(Math.Exp(intercept), energy);
        }
    }

    /// <summary>
    /// A first guess from all the rates at once, for rates that are not in isotherms. It gives each constant the reaction's
    /// activation energy. Without it a search can end in a false minimum, at far too small a k_des.
    /// </summary>
    public static SurfaceLaw Pooled(SurfaceLaw law, IReadOnlyList<MeasuredRate> rates)
    {
        double energy = law.Reaction.ActivationEnergy;
        var atReference = rates.Select(
            rate => rate with { Rate = rate.Rate * Math.Exp(-energy * law.Warmth(rate.Temperature)) });
        return rates.Count >= FewestRates && FirstGuess(law, [.. atReference]) is [var adsorption, var desorption, var reaction]
            ? law with { Adsorption = new(adsorption, energy), Desorption = new(desorption, energy), Reaction = new(reaction, energy) }
            : law;
    }

    private static double[] Errors(RateLaw law, IEnumerable<MeasuredRate> rates) =>
        [.. rates.Select(rate => rate.RelativeError(law))];

    private static Isotherm FitIsotherm(SurfaceLaw law, List<MeasuredRate> rates)
    {
        double temperature = rates.Average(rate => rate.Temperature);
        Arrhenius[] known = [law.Adsorption, law.Desorption, law.Reaction];
        double[] own =
            [.. known.Select(k => k.Value * Math.Exp(k.ActivationEnergy * law.Warmth(temperature)))];
        double[] guess = FirstGuess(law, rates) is { } linear && Cost(linear) < Cost(own) ? linear : own;

        double[] best = Fit([new("k_ads", guess[0]), new("k_des", guess[1]), new("k_rd", guess[2])], With, rates).Values;
        return new(temperature, rates.Count, best[0], best[1], best[2], Cost(best));

        double Cost(double[] constants) => Errors(With(constants), rates).Average(Math.Abs);

        SurfaceLaw With(double[] k) => law with
        {
            ReferenceTemperature = temperature,
            Adsorption = law.Adsorption with { Value = k[0] },
            Desorption = law.Desorption with { Value = k[1] },
            Reaction = law.Reaction with { Value = k[2] },
        };
    }

    // The paper solves three experiments for a first guess; this solves them all. Without its small term in x_H2 x_CO2, (14) is linear:
    // f (x_CO x_H2O - x_CO2 x_H2/K)/r = k_des/(k_rd k_ads) + x_H2O/k_rd + x_CO/k_ads.
    private static double[]? FirstGuess(SurfaceLaw law, List<MeasuredRate> rates)
    {
        var terms = Matrix<double>.Build.DenseOfRowArrays(rates.Select(rate =>
        {
            var (temperature, pressure, x, measured) = rate;
            double drive =
                x[Species.CO] * x[Species.H2O] - x[Species.CO2] * x[Species.H2] / ShiftReaction.EquilibriumConstant(temperature);
            double weight = measured / (drive * Math.Pow(pressure / law.ReferencePressure, law.PressureExponent));
            return new[] { weight, weight * x[Species.H2O], weight * x[Species.CO] };
        }));
        var resistances = terms.QR().Solve(Vector<double>.Build.Dense(rates.Count, 1));
        if (!resistances.ForAll(double.IsFinite) || resistances.Maximum() <= 0)
        {
            return null;
        }

        // Noise can make a small resistance negative.
        resistances = resistances.PointwiseMaximum(0.01 * resistances.Maximum());
        return [1 / resistances[2], resistances[0] / (resistances[1] * resistances[2]), 1 / resistances[1]];
    }
}
