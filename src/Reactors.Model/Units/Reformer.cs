using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model.Units;

/// <summary>Reforms hydrocarbons with steam, at once and without holdup.</summary>
internal sealed class Reformer(ReformerSpec spec) : Unit(spec.Name)
{
    /// <summary>K. An approach below zero is what a thermocouple shows that reads lower than the tubes' outlets.</summary>
    public const double LeastApproach = -100;

    /// <summary>K.</summary>
    public const double GreatestApproach = 300;

    // K. Below this, even a pre-reformer's catalyst is too slow to reach equilibrium.
    private const double Coldest = 620;

    // What one more carbon atom adds to an alkane.
    private static readonly Composition Methylene = new((Species.C2H6, 1), (Species.CH4, -1));

    private readonly Reforming reforming = new();
    private readonly FixedPressureDrop drop = new(spec.PressureDrop);
    private double temperature = spec.Temperature;
    private double approach = spec.Approach;
    private double extraCarbon;

    // Of the last step.
    private GasStream fed, product;

    /// <summary>An estimator's correction: carbon atoms that the mean hydrocarbon molecule has beyond those of the stated gas.</summary>
    public double ExtraCarbon { get => extraCarbon; set => extraCarbon = value; }

    public override IEnumerable<Signal> Signals() =>
    [
        new(
            Variable.Input("Temperature", Quantity.Temperature, "Reformer outlet temperature", 230, 1800),
            () => temperature, value => temperature = value),
        new(
            Variable.Input("Approach", Quantity.TemperatureDifference, "Approach to equilibrium", LeastApproach, GreatestApproach),
            () => approach, value => approach = value),
        new(new("Duty", Quantity.Power, "Heat given to the gas"), () => product.EnthalpyFlow - fed.EnthalpyFlow),
        new(
            new("SteamToCarbon", Quantity.Number, "Inlet steam/carbon of the hydrocarbons"),
            () => GasRatio.Of(fed.Composition[Species.H2O], Hydrocarbons(fed.Composition).Carbon)),
    ];

    public override void Settle(in GasStream inlet) => Advance(inlet, 0);

    public override GasStream Advance(in GasStream inlet, double seconds)
    {
        fed = inlet with { Composition = Corrected(inlet.Composition) };
        return product = Outlet(inlet);
    }

    public override GasStream Outlet(in GasStream inlet)
    {
        double pressure = drop.Behind(inlet);
        var moles = reforming.Products(Corrected(inlet.Composition), temperature, pressure, approach);
        return new(temperature, pressure, inlet.Flow * moles.Total, moles.Normalized());
    }

    public override void Persist(ref StateArchive archive)
    {
        archive.Keep("temperature", ref temperature);
        archive.Keep("approach", ref approach);
        archive.Keep("extraCarbon", ref extraCarbon);
        archive.Keep("fed", ref fed);
        archive.Keep("product", ref product);
    }

    public override void Warn(ICollection<string> warnings)
    {
        if (fed.Flow > 0 && product.Temperature < Coldest && Hydrocarbons(fed.Composition).Moles > 0)
        {
            warnings.Add(Invariant($"{Name}: the gas leaves below {Coldest - Water.FreezingPoint:0} °C, too cold to reach equilibrium."));
        }

        if (fed.Flow > 0 && Reforming.LacksOxygen(fed.Composition))
        {
            warnings.Add($"{Name}: there is less steam than carbon, so the tubes would fill with coke; the model leaves that out.");
        }

        drop.Warn(Name, product, warnings);
    }

    private static (double Moles, double Carbon) Hydrocarbons(in Composition gas) => (
        gas[Species.CH4] + gas[Species.C2H6] + gas[Species.C3H8] + gas[Species.C4H10],
        gas[Species.CH4] + 2 * gas[Species.C2H6] + 3 * gas[Species.C3H8] + 4 * gas[Species.C4H10]);

    // Only its atoms count, so a fraction may end below zero.
    private Composition Corrected(in Composition gas) => gas.Cleaned() + extraCarbon * Hydrocarbons(gas).Moles * Methylene;
}
