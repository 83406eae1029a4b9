using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Thermo;
using static Reactors.Thermo.Species;

namespace Reactors.Model.Tests.Beds;

public class ConservationTests
{
    [Theory]
    [InlineData(AxialScheme.Muscl, 1.0, false)]
    [InlineData(AxialScheme.Muscl, 10.0, true)]
    [InlineData(AxialScheme.Upwind, 1.0, true)]
    public void Atoms_and_energy_close_through_a_transient(AxialScheme scheme, double step, bool cooled)
    {
        var bed = new Bed(Cases.Hts with { Scheme = scheme, Strips = 21, Wall = cooled ? new(400, 600) : null });
        var inlet = new GasStream(623.15, 28e5, 1500, Cases.Syngas.Composition);
        var richer = new Composition((CO, 0.2), (H2O, 0.4), (CO2, 0.02), (H2, 0.3), (N2, 0.07), (Ar, 0.009), (H2S, 0.001));
        bed.Settle(inlet);
        var (surplus, energySurplus) = (bed.Holdup, bed.Energy);
        Composition fed = default;
        double enthalpyFed = 0;

        GasStream[] inlets = [inlet with { Temperature = 660 }, new(600, 31e5, 1900, richer), inlet with { Pressure = 25e5, Flow = 700 }];
        foreach (var entering in inlets.SelectMany(each => Enumerable.Repeat(each, (int)(200 / step))))
        {
            var leaving = bed.Advance(entering, step);
            fed += step * entering.SpeciesFlows;
            surplus += step * entering.SpeciesFlows + -step * leaving.SpeciesFlows;
            energySurplus += step * (entering.EnthalpyFlow - leaving.EnthalpyFlow - bed.HeatLoss);
            enthalpyFed += step * entering.EnthalpyFlow;
        }

        // Each balance is measured against what was fed of it.
        Func<Atoms, double>[] elements = [a => a.Carbon, a => a.Hydrogen, a => a.Oxygen, a => a.Nitrogen, a => a.Argon, a => a.Sulfur];
        Assert.All(
            elements, element => Assert.Equal(0, (Count(surplus, element) - Count(bed.Holdup, element)) / Count(fed, element), 1e-6));
        Assert.Equal(0, (energySurplus - bed.Energy) / enthalpyFed, 1e-6);
    }

    [Fact]
    public void A_steady_adiabatic_bed_keeps_its_enthalpy_and_stays_where_it_is()
    {
        var train = (Cases.Hts with { Catalyst = Catalyst.CuZnO }).Settled(Cases.Syngas with { Temperature = 473 }, step: 10);
        Assert.Equal(1, train.Streams[1].EnthalpyFlow / train.Streams[0].EnthalpyFlow, 1e-9);

        var steady = train.Values();
        train.Advance(3600);
        Assert.All(steady.Zip(train.Values()), pair => Assert.Equal(pair.First, pair.Second, 1e-7 * (1 + Math.Abs(pair.First))));
    }

    private static double Count(Composition moles, Func<Atoms, double> element) =>
        Enum.GetValues<Species>().Sum(species => moles[species] * element(species.Data().Atoms));
}
