using Reactors.Model.Beds;

namespace Reactors.Model.Tests.Beds;

public class BedStateTests
{
    [Theory]
    [InlineData(AxialScheme.Muscl, false)]
    [InlineData(AxialScheme.Upwind, false)]
    [InlineData(AxialScheme.Muscl, true)]
    public void A_step_allocates_nothing(AxialScheme scheme, bool pressureDriven)
    {
        var train = Train(scheme, pressureDriven);
        var values = new double[train.Variables.Count];
        Disturb(train, 0, 5, values);

        long before = GC.GetAllocatedBytesForCurrentThread();
        Disturb(train, 5, 200, values);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Theory]
    [InlineData(AxialScheme.Muscl, false)]
    [InlineData(AxialScheme.Upwind, true)]
    public void A_clone_goes_on_bit_for_bit_like_a_train_that_was_never_saved(AxialScheme scheme, bool pressureDriven)
    {
        var (unbroken, saved) = (Train(scheme, pressureDriven), Train(scheme, pressureDriven));
        double[] expected = unbroken.Values(), actual = saved.Values();
        Disturb(unbroken, 0, 33, expected);
        Disturb(saved, 0, 33, actual);
        var clone = saved.Clone();
        Assert.Equal(expected, clone.Values());

        Disturb(unbroken, 33, 99, expected);
        Disturb(clone, 33, 99, actual);
        Assert.Equal(expected, actual);
    }

    [Fact]
    public void A_lean_state_goes_on_within_the_solvers_tolerance()
    {
        var (unbroken, restored) = (Train(AxialScheme.Muscl, false), Train(AxialScheme.Muscl, false));
        var (state, values) = (new Dictionary<string, double[]>(), unbroken.Values());
        Disturb(unbroken, 0, 33, values);
        StateArchive.Save(unbroken, "train", state, isLean: true);
        Assert.Null(StateArchive.Restore(restored, "train", state));

        Disturb(unbroken, 33, 50, values);
        Disturb(restored, 33, 50, values);
        Assert.InRange(state.Values.Sum(part => part.Length), 1, unbroken.StateLength / 4);
        Assert.Equal(unbroken["HTS.T20"], restored["HTS.T20"], 0.01);
        Assert.Equal(unbroken["LTS.Outlet.CO"], restored["LTS.Outlet.CO"], 1e-5);
    }

    [Fact]
    public void Noisy_inputs_keep_the_factorisation_for_many_steps()
    {
        var train = (Cases.Hts with { Scheme = AxialScheme.Upwind }).Settled();
        var (before, random) = (train.Beds[0].Counts, new Random(1));
        for (int i = 0; i < 500; i++)
        {
            train["Feed.Temperature"] = 623 + random.NextDouble();
            train["Feed.Flow"] = 1490 + 20 * random.NextDouble();
            train.Advance(1);
        }

        var after = train.Beds[0].Counts;
        Assert.Equal(500, after.Steps - before.Steps);
        Assert.InRange(after.Factorisations - before.Factorisations, 1, 10);
        Assert.InRange(after.Iterations - before.Iterations, 1000, 1500);
    }

    private static Train Train(AxialScheme scheme, bool pressureDriven)
    {
        var first = Cases.Hts with { Scheme = scheme, Strips = 11, Wall = new(50, 600), Ageing = new(1e5), EquationOfState = new() };
        UnitSpec[] units = [first, Cases.Cooler, Cases.Lts];
        var train = new Train(new(Cases.Syngas, units) { Valve = pressureDriven ? new() { DownstreamPressure = 25e5 } : null });
        train.Settle();
        return train;
    }

    // Large jumps among small ones, so that steps are halved and the matrix is renewed.
    private static void Disturb(Train train, int from, int to, double[] values)
    {
        for (int i = from; i < to; i++)
        {
            train["Feed.Temperature"] = 623 + Math.Sin(i) + (i % 40 > 20 ? 40 : 0);
            train["Feed.SteamFlow"] = i % 30 > 15 ? 500 : 0;
            train.Advance(1);
            train.Read(values);
        }
    }
}
