using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model;

/// <summary>The feed's inputs, and the stream that they make.</summary>
internal sealed class Feed(FeedSpec spec, bool isPressureDriven = false) : IStateful
{
    public const string Name = "Feed";

    /// <summary>How far the fractions' sum may be from one.</summary>
    public const double SumTolerance = 0.05;

    /// <summary>Pa.</summary>
    public const double MaxPressure = 40e6;

    private double temperature = spec.Temperature;
    private double pressure = spec.Pressure;
    private double flow = spec.Flow;
    private double steamFlow = spec.SteamFlow;
    private double overpressure;
    private Composition fractions = Balanced(spec.Composition, spec.Balance);

    public GasStream Stream
    {
        get
        {
            var gas = fractions.Normalized();
            var mixture = steamFlow > 0 ? (flow * gas + steamFlow * Composition.Pure(Species.H2O)).Normalized() : gas;
            return new(temperature, pressure * (1 + overpressure), flow + steamFlow, mixture);
        }
    }

    /// <summary>Why the inputs, each within its range, do not make a stream together; or null.</summary>
    public string? Problem => ProblemWithSum(fractions.Total);

    public static string? ProblemWithSum(double fractions) => Math.Abs(fractions - 1) <= SumTolerance + 1e-12
        ? null
        : Invariant($"The feed's fractions sum to {fractions:0.####}; the sum must be within {SumTolerance * 100:0} % of 1.");

    /// <summary>The sum of all fractions, given that of those that are inputs.</summary>
    public static double Sum(FeedSpec feed, double inputs) => feed.Balance is null ? inputs : Math.Max(inputs, 1);

    /// <summary>The fractions, with what they lack of one given to the balance, if there is one.</summary>
    public static Composition Balanced(in Composition gas, Species? balance) =>
        balance is { } rest ? gas.With(rest, Math.Max(1 - gas.With(rest, 0).Total, 0)) : gas;

    /// <summary>Whether a train's variable is one of the feed's mole fractions, other than the balance.</summary>
    public static bool IsFraction(Variable variable) =>
        variable is { IsInput: true, Quantity: Quantity.Fraction } && variable.Name.StartsWith($"{Name}.", StringComparison.Ordinal);

    /// <param name="possible">The species that the feed may hold.</param>
    public IEnumerable<Signal> Signals(IEnumerable<Species> possible)
    {
        bool dry = spec.Basis == FeedBasis.Dry;
        yield return new(
            Variable.Input("Temperature", Quantity.Temperature, "Feed temperature", 230, 1800),
            () => temperature, value => temperature = value);
        yield return new(
            Variable.Input("Pressure", Quantity.Pressure, "Feed pressure", 1e4, MaxPressure),
            () => pressure, value => pressure = value);
        yield return new(
            Variable.Input("Flow", Quantity.Flow, dry ? "Dry gas flow" : "Gas flow", 0, 1e6) with { IsInput = !isPressureDriven },
            () => flow, isPressureDriven ? null : value => flow = value, () => fractions.Normalized().MolarMass());
        yield return new(
            Variable.Input("SteamFlow", Quantity.Flow, "Steam added to the feed", 0, 1e6),
            () => steamFlow, value => steamFlow = value, () => Species.H2O.MolarMass());
        foreach (var species in possible.Where(species => !dry || species != Species.H2O))
        {
            var fraction = Variable.Input($"{species}", Quantity.Fraction, $"{species} in the {(dry ? "dry " : "")}feed", 0, 1);
            yield return species == spec.Balance
                ? new(fraction with { IsInput = false }, () => fractions[species])
                : new(fraction, () => fractions[species], value => fractions = Balanced(fractions.With(species, value), spec.Balance));
        }
    }

    /// <summary>
    /// Sets the flow, mol/s, that the pressures drive; or, with none, the share by which the train is above the feed's pressure.
    /// </summary>
    public void Drive(double drivenFlow, double heldBack) => (flow, overpressure) = (drivenFlow, heldBack);

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("temperature", ref temperature);
        archive.Keep("pressure", ref pressure);
        archive.Keep("flow", ref flow);
        archive.Keep("steamFlow", ref steamFlow);
        archive.Keep("overpressure", ref overpressure);
        archive.Keep("fractions", ref fractions);
    }
}
