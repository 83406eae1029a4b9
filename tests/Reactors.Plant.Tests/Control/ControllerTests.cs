using Reactors.Plant.Control;
using Reactors.Plant.Description;
using static Reactors.Plant.Tests.Control.ControlRig;

namespace Reactors.Plant.Tests.Control;

public sealed class ControllerTests
{
    private const string Primary = """
        "name": "Outer", "type": "pid", "measurement": "B.Outlet.Temperature", "output": "TC.SetPoint", "gain": 1, "integralTime": "30 s"
        """;

    private const string SteamToCO = """
        "name": "FFC", "type": "ratio", "output": "Feed.SteamFlow", "per": ["Feed.Flow", "Feed.CO"], "high": "80 mol/s"
        """;

    [Fact]
    public void A_set_point_step_gives_the_closed_loop_and_the_scores_of_theory()
    {
        var rig = new ControlRig(Pi);
        rig.Advance(100);
        rig["TC.SetPoint"] = 510;

        rig.Advance(30);
        Assert.Equal(510 - 10 / Math.E, rig["A.Outlet.Temperature"], 0.02);
        rig.Advance(570);

        var score = Assert.Single(rig.Scores.Loops).Score;
        Assert.Equal(10 * 30, score.IntegratedError, 0.1);
        Assert.Equal(10, score.LargestError, 1e-6);
        Assert.Equal(0, score.Overshoot!.Value, 1e-4);
        Assert.Equal(30 * Math.Log(50), score.SettlingTime!.Value, 0.5);
        Assert.Equal(20 + 10, score.Travel, 0.01);
        Assert.Equal(600 - 30 * Math.Log(2), Assert.Single(rig.Scores.Limits).TimeBeyond, 0.2);
    }

    [Fact]
    public void Without_an_integral_time_an_offset_remains()
    {
        var rig = new ControlRig(Pi.Replace("\"integralTime\": \"1 min\"", "\"setPoint\": \"509 K\"", StringComparison.Ordinal));

        rig.Advance(600);

        Assert.Equal(506, rig["A.Outlet.Temperature"], 1e-6);
        Assert.Equal(double.PositiveInfinity, rig.Scores.Loops[0].Score.SettlingTime);
    }

    [Fact]
    public void The_derivative_acts_on_the_measurement_and_not_on_the_set_point()
    {
        var tuning = new PidTuning(2, DerivativeTime: 10);
        var pid = new Pid(tuning, output: 0, error: 0, measurement: 0);

        Assert.Equal(2 * 5, pid.Demand(tuning, setPoint: 5, measurement: 0, seconds: 1));
        double onRamp = Enumerable.Range(1, 50).Select(time => pid.Demand(tuning, 0.3 * time, 0.3 * time, 1)).ToList()[^1];
        Assert.Equal(-2 * 10 * 0.3, onRamp, 1e-9);
    }

    [Fact]
    public void After_an_hour_at_its_limit_the_output_leaves_it_as_soon_as_the_error_turns()
    {
        var rig = new ControlRig(Pi + """, "high": "505 K", "setPoint": "520 K" """);
        rig.Advance(3600);
        Assert.Equal(505, rig["TC.Output"]);
        Assert.Equal(3600, rig.Scores.Loops[0].Score.TimeSaturated, 1e-6);

        rig["TC.SetPoint"] = 504;
        rig.Advance(0.1);

        Assert.Equal(505 - 2 * 1, rig["TC.Output"], 1e-6);
    }

    [Fact]
    public void Only_in_manual_may_others_move_the_output_and_auto_takes_over_without_a_bump()
    {
        var rig = new ControlRig(Pi + """, "derivativeTime": "5 s" """);
        Assert.All(
            [rig.HolderOf("TC.Output"), rig.HolderOf("A.Temperature")],
            reason => Assert.Contains("TC.Mode", reason, StringComparison.Ordinal));

        rig["TC.Mode"] = 0;
        rig["TC.Output"] = 530;
        rig.Advance(60);
        Assert.Equal(530, rig["A.Temperature"]);
        rig["TC.Mode"] = 1;
        rig.Advance(0.1);

        Assert.Equal(530, rig["A.Temperature"], 1e-9);
        rig.Advance(1200);
        Assert.Equal(500, rig["A.Outlet.Temperature"], 1e-3);
    }

    [Fact]
    public void A_controller_on_a_tag_believes_it_and_holds_its_output_while_it_is_bad()
    {
        var rig = new ControlRig(Pi.Replace("A.Outlet.Temperature", "TI1", StringComparison.Ordinal)) { ["Fault.TI1.Bias"] = 3 };
        rig.Advance(600);
        Assert.Equal((500, 497), (Math.Round(rig["TC.Measurement"], 3), Math.Round(rig["A.Outlet.Temperature"], 3)));

        double held = rig["TC.Output"];
        rig["Fault.TI1.Bad"] = 1;
        rig["TC.SetPoint"] = 510;
        rig.Advance(60);
        rig["Fault.TI1.Bad"] = 0;
        rig.Advance(0.1);

        Assert.Equal(held, rig["TC.Output"], 1e-9);
        rig.Advance(1200);
        Assert.Equal(507, rig["A.Outlet.Temperature"], 1e-3);
    }

    [Fact]
    public void A_cascade_acts_in_one_scan_in_whatever_order_it_is_written()
    {
        var rig = new ControlRig(Pi, Primary);
        double target = rig["Outer.SetPoint"] += 4;

        rig.Advance(0.1);
        Assert.Equal(500 + 1 * 2 * 4, rig["A.Temperature"], 1e-6);
        rig.Advance(1200);

        Assert.Equal(target, rig["B.Outlet.Temperature"], 1e-3);
        Assert.NotNull(rig.HolderOf("TC.SetPoint"));
    }

    [Fact]
    public void A_primary_neither_winds_up_behind_a_saturated_secondary_nor_bumps_one_that_was_in_auto()
    {
        var rig = new ControlRig(Primary, Pi + """, "high": "505 K" """);
        rig["Outer.SetPoint"] += 20;
        rig.Advance(3600);
        rig["Outer.SetPoint"] = rig["Outer.Measurement"] - 1;
        rig.Advance(0.1);
        Assert.Equal(505 - 1, rig["TC.SetPoint"], 1e-3);

        rig["TC.Mode"] = 1;
        rig["TC.SetPoint"] = 490;
        rig.Advance(600);
        rig["TC.Mode"] = 2;
        rig.Advance(0.1);
        Assert.Equal(490, rig["TC.SetPoint"], 1e-9);
    }

    [Fact]
    public void A_ratio_follows_its_flow_at_once_and_within_its_limit()
    {
        var rig = new ControlRig(SteamToCO);
        Assert.Equal(2.5, rig["FFC.SetPoint"], 1e-12);

        foreach (var (flow, steam) in new[] { (120, 60), (0, 0), (200, 80) })
        {
            rig["Feed.Flow"] = flow;
            rig.Advance(0.1);
            Assert.Equal(steam, rig["Feed.SteamFlow"], 1e-9);
        }

        Assert.Equal(2, rig["FFC.Measurement"], 1e-12);
    }

    [Fact]
    public void A_ratio_comes_back_from_manual_over_its_balance_time()
    {
        var rig = new ControlRig(SteamToCO + """, "mode": "manual", "balanceTime": "20 s" """) { ["Feed.SteamFlow"] = 70 };
        rig["FFC.Mode"] = 1;

        rig.Advance(20.1);

        Assert.Equal(50 + 20 / Math.E, rig["Feed.SteamFlow"], 1e-6);
    }

    [Fact]
    public void Saved_controllers_go_on_bit_for_bit_and_allocate_nothing()
    {
        string[] controllers = [Primary, Pi + """, "derivativeTime": "5 s" """, SteamToCO];
        var first = new ControlRig(controllers) { ["Outer.SetPoint"] = 460, ["FFC.Mode"] = 0, ["FFC.Output"] = 30 };
        var second = new ControlRig(controllers);
        first["FFC.Mode"] = 1;
        first.Advance(20);
        var state = new double[first.Simulator.StateLength];
        first.Simulator.Save(state);
        second.Simulator.Restore(state);

        second.Advance(50);
        long before = GC.GetAllocatedBytesForCurrentThread();
        first.Advance(50);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.All(first.Simulator.Variables, variable => Assert.Equal(first[variable.Name], second[variable.Name]));
    }

    [Fact]
    public void An_upset_is_scored_from_when_it_began()
    {
        var score = new LoopScore();

        // After a quiet hour, an error of 2 for 50 s, and then of -0.5 for 30 s.
        for (int time = 0; time < 4000; time++)
        {
            double error = time switch { < 3600 => 1e-3 * Math.Sin(time), < 3650 => 2, < 3680 => -0.5, _ => 0.01 };
            score.Add(100, 100 - error, 0, isSaturated: false, seconds: 1);
        }

        Assert.Equal((0.25, 80), (score.Overshoot, score.SettlingTime));
    }
}
