using Reactors.Fmu.Running;
using Reactors.Plant;

namespace Reactors.Fmu.Tests;

public sealed class InstanceTests : IDisposable
{
    private const string Story = """
        { "at": "5 s", "set": { "Feed.Temperature": "640 K" }, "ramp": "20 s" }, { "at": "8 s", "set": { "Fault.LTS.Poisoning": 0.5 } }
        """;

    private readonly Exported fmu = new(Exported.Controlled("""measurements=[{ "variable": "HTS.Hotspot", "tag": "TI1" }]"""), Story);

    public void Dispose() => fmu.Dispose();

    [Fact]
    public void Inputs_set_while_initialising_give_the_steady_state_whatever_was_asked_before()
    {
        var (direct, curious) = (fmu.Instantiate(), fmu.Instantiate());
        double usual = fmu.Get(curious, "HTS.Hotspot");
        fmu.Set(curious, ("Feed.Temperature", 660));
        Assert.True(fmu.Get(curious, "HTS.Hotspot") > usual + 20);

        foreach (var instance in new[] { direct, curious })
        {
            fmu.Set(instance, ("Feed.Temperature", 630), ("Feed.SteamFlow", 700), ("Fault.TI1.Stuck", 1));
            instance.EndInitialisation();
        }

        double hotspot = fmu.Get(direct, "HTS.Hotspot");
        Assert.Equal(fmu.All(direct), fmu.All(curious));
        direct.Step(0, 4);
        Assert.Equal(hotspot, fmu.Get(direct, "HTS.Hotspot"), 1e-3);
        Assert.Equal(700, fmu.Get(direct, "Feed.SteamFlow.Actual"), 1e-6);
        direct.Step(4, 100);
        Assert.Equal(hotspot, fmu.Get(direct, "TI1.Reading"));
    }

    [Fact]
    public void What_a_soft_sensor_has_learnt_travels_in_the_unit()
    {
        using var learnt = new Exported(Exported.Controlled(
            """learnt={ "inputs": { "Feed.Flow": 900 }, "corrections": { "HTS/activity": [0.5] } }"""));

        var instance = learnt.Start();

        Assert.Equal(900, learnt.Get(instance, "Feed.Flow"));
        Assert.Equal(fmu.Get(fmu.Start(), "HTS.Activity") / 2, learnt.Get(instance, "HTS.Activity"), 1e-9);
    }

    [Fact]
    public void An_importer_that_sets_every_input_at_every_step_undoes_nothing()
    {
        var (quiet, busy) = (fmu.Start(), fmu.Start());
        (string, double)[] ports =
        [
            .. from variable in fmu.Fmu.Variables
            let start = (double?)variable.Element("Real")!.Attribute("start")
            where start is not null
            select ((string)variable.Attribute("name")!, start.Value),
        ];

        for (int time = 0; time < 30; time++)
        {
            fmu.Set(busy, ports);
            busy.Step(time, 1);
        }

        quiet.Step(0, 30);
        Assert.Equal(fmu.All(quiet), fmu.All(busy));
        Assert.Equal(640, fmu.Get(busy, "Feed.Temperature.Actual"));
    }

    [Fact]
    public void A_driven_input_is_refused_and_counts_once_its_controller_is_in_manual_even_if_it_has_not_changed()
    {
        var instance = fmu.Start();
        fmu.Set(instance, ("Cooler.Bypass", 0.2));
        Assert.Contains("InletTC drives it", Assert.Throws<BadInputException>(() => instance.Step(0, 1)).Message, StringComparison.Ordinal);

        for (int time = 0; time < 40; time += 20)
        {
            fmu.Set(instance, ("Cooler.Bypass", 0.2), ("InletTC.Mode", 0));
            instance.Step(time, 10);
            Assert.Equal(0.2, fmu.Get(instance, "InletTC.Output"));
            fmu.Set(instance, ("InletTC.Mode", 1));
            instance.Step(time + 10, 10);
            Assert.NotEqual(0.2, fmu.Get(instance, "Cooler.Bypass"));
        }
    }

    [Theory]
    [InlineData("Feed.Flow", double.NaN)]
    [InlineData("Feed.Flow", double.PositiveInfinity)]
    [InlineData("Feed.Temperature", 20)]
    [InlineData("Fault.SteamTrip", 0.5)]
    [InlineData("HTS.Hotspot", 700)]
    [InlineData("InletTC.Output", 0.1)]
    public void A_bad_value_is_named_and_none_of_its_call_is_taken(string name, double value)
    {
        var instance = fmu.Start();
        double[] before = fmu.All(instance);

        var refusal = Assert.Throws<BadInputException>(() => fmu.Set(instance, ("Feed.Pressure", 2e6), (name, value)));

        Assert.StartsWith(name, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(before, fmu.All(instance));
    }

    [Theory]
    [InlineData(0, -1)]
    [InlineData(0, double.NaN)]
    [InlineData(0, double.PositiveInfinity)]
    [InlineData(double.NaN, 1)]
    [InlineData(0.5, 1)]
    [InlineData(0, 10.1)]
    public void A_step_that_is_none_or_does_not_follow_on_or_passes_the_stop_time_is_refused(double from, double size)
    {
        var instance = fmu.Instantiate();
        instance.SetUp(0, 10);
        instance.EndInitialisation();

        Assert.Throws<BadInputException>(() => instance.Step(from, size));
        Assert.Equal(0, instance.Time);
    }

    [Theory]
    [InlineData(0, 1e-9)]
    [InlineData(0, 1.0 / 3)]
    [InlineData(-50, 7.7)]
    [InlineData(1.8e9, 0.1)]
    public void Steps_of_any_size_keep_to_the_importer_s_clock(double start, double size)
    {
        var instance = fmu.Instantiate();
        instance.SetUp(start, double.PositiveInfinity);
        instance.EndInitialisation();

        double time = start;
        for (int step = 0; step < 200; step++, time += size)
        {
            instance.Step(time, size);
        }

        Assert.Equal(time, instance.Time, 1e-7 + 1e-15 * start);
    }

    [Fact]
    public void Instances_on_threads_of_their_own_give_what_each_gives_alone()
    {
        double[] flows = [900, 1000, 1100, 1200];

        Assert.Equal(flows.Select(Run), flows.AsParallel().AsOrdered().WithDegreeOfParallelism(flows.Length).Select(Run));

        double[] Run(double flow)
        {
            var instance = fmu.Start();
            fmu.Set(instance, ("Feed.Flow", flow));
            instance.Step(0, 300);
            return fmu.All(instance);
        }
    }

    [Fact]
    public void A_model_failure_shows_in_the_status_and_the_plant_goes_on_once_it_is_mended()
    {
        var instance = fmu.Start();
        fmu.Set(instance, ("Feed.O2", 0.01));

        var failure = Assert.Throws<JobFailedException>(() => instance.Step(0, 2));
        Assert.StartsWith("The model stopped at 0 s.", failure.Message, StringComparison.Ordinal);
        Assert.Equal(1, fmu.Get(instance, "Status"));
        fmu.Set(instance, ("Feed.O2", 0));
        instance.Step(0, 2);
        Assert.Equal(0, fmu.Get(instance, "Status"));
    }

    [Fact]
    public void Outside_the_model_s_range_the_status_says_so_and_the_reason_is_logged_once()
    {
        var instance = fmu.Instantiate();
        fmu.Set(instance, ("Feed.Temperature", 800));
        instance.EndInitialisation();

        Assert.Equal((3, 3), (fmu.Get(instance, "Status"), fmu.Get(instance, "Status")));
        Assert.Contains("HTS: the hotspot is above", Assert.Single(fmu.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(0, 12.5)]
    [InlineData(100, 0)]
    public void A_state_or_a_reset_repeats_the_run_bit_for_bit_also_in_another_instance(double start, double approach)
    {
        var (instance, other) = (fmu.Instantiate(), fmu.Instantiate());
        Approach();
        var state = instance.Save();
        byte[] bytes = instance.Serialiser.Pack(state);
        double[] unbroken = Finish(instance);

        instance.Restore(state);
        Assert.Equal(unbroken, Finish(instance));
        other.Restore(other.Serialiser.Unpack(bytes));
        Assert.Equal(unbroken, Finish(other));
        instance.Terminate();
        instance.Reset();
        Approach();
        Assert.Equal(unbroken, Finish(instance));

        void Approach()
        {
            instance.SetUp(start, double.PositiveInfinity);
            instance.EndInitialisation();
            instance.Step(start, approach);
            fmu.Set(instance, ("Feed.Flow", 1100));
        }

        double[] Finish(Instance running)
        {
            running.Step(start + approach, 30);
            return fmu.All(running);
        }
    }

    [Fact]
    public void A_state_from_before_the_start_can_be_initialised_again()
    {
        var instance = fmu.Instantiate();
        fmu.Set(instance, ("Feed.Flow", 1100));
        var state = instance.Save();
        instance.EndInitialisation();
        double[] first = fmu.All(instance);
        instance.Step(0, 10);

        instance.Restore(state);
        instance.EndInitialisation();

        Assert.Equal(first, fmu.All(instance));
    }

    [Fact]
    public void A_damaged_state_and_another_plant_s_are_refused()
    {
        using var other = new Exported(Exported.Controlled("feed.temperature=355 degC"));
        var (instance, stranger) = (fmu.Start(), other.Start());
        byte[] bytes = instance.Serialiser.Pack(instance.Save());

        Assert.Throws<BadInputException>(() => stranger.Restore(instance.Save()));
        Assert.Throws<BadInputException>(() => stranger.Serialiser.Unpack(bytes));
        Assert.Throws<BadInputException>(() => instance.Serialiser.Unpack(bytes.AsSpan(..^1)));
        bytes[bytes.Length / 2] ^= 1;
        Assert.Throws<BadInputException>(() => instance.Serialiser.Unpack(bytes));
    }
}
