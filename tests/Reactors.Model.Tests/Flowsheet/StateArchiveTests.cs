using Reactors.Model.Tests.Beds;
using Reactors.Thermo;

namespace Reactors.Model.Tests.Flowsheet;

public sealed class StateArchiveTests
{
    private readonly Train train = new(new(Cases.Syngas, [Cases.Hts, Cases.Cooler, Cases.Lts]));
    private readonly Dictionary<string, double[]> parts = [];

    public StateArchiveTests()
    {
        train.Settle();
        train["HTS.ActivityFactor"] = train["LTS.ActivityFactor"] = 0.5;
        StateArchive.Save(train, "train", parts);
    }

    [Fact]
    public void No_two_parts_share_a_name() => Assert.Equal(train.StateLength, parts.Values.Sum(part => part.Length));

    [Fact]
    public void A_missing_part_keeps_its_default_and_an_unknown_one_is_passed_over()
    {
        Assert.True(parts.Remove("train/HTS/activity/factor"));
        parts["train/HTS/of a later release"] = [1, 2];
        var restored = new Train(train.Spec);

        Assert.Null(StateArchive.Restore(restored, "train", parts));
        Assert.Equal((1, 0.5), (restored["HTS.ActivityFactor"], restored["LTS.ActivityFactor"]));
        Assert.Equal(train["LTS.Hotspot"], restored["LTS.Hotspot"]);
    }

    [Fact]
    public void A_gas_that_was_stored_before_a_species_has_none_of_it()
    {
        parts["train/Feed/fractions"] = [0.5, 0.5];

        Assert.Null(StateArchive.Restore(train, "train", parts));
        Assert.Equal((0.5, 0), (train[$"Feed.{Species.CO}"], train[$"Feed.{Species.H2}"]));
    }

    [Fact]
    public void A_part_of_another_size_is_named()
    {
        parts["train/HTS/activity/remaining"] = [1];

        Assert.Equal("train/HTS/activity/remaining", StateArchive.Restore(train, "train", parts));
    }

    [Fact]
    public void A_clone_allocates_nothing()
    {
        var state = new double[train.StateLength];
        train.Save(state);
        train.Restore(state);

        long before = GC.GetAllocatedBytesForCurrentThread();
        train.Save(state);
        train.Restore(state);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }
}
