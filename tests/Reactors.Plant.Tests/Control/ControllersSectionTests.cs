using Reactors.Plant.Description;
using static Reactors.Plant.Tests.Control.ControlRig;

namespace Reactors.Plant.Tests.Control;

public sealed class ControllersSectionTests
{
    [Fact]
    public void Values_in_plant_units_become_SI()
    {
        var pid = (PidSpec)Assert.Single(Load("""
            "name": "TC", "type": "pid", "measurement": "TI1", "output": "Feed.SteamFlow", "setPoint": "227 degC", "high": "3.6 t/h",
            "gain": { "change": "-3.6 t/h", "per": "9 degF" }, "integralTime": "2 min", "period": "5 s"
            """).Controllers);

        Assert.Equal(500.15, pid.SetPoint!.Value, 1e-9);
        Assert.Equal(1 / 0.018015, pid.Output.Maximum, 0.01);
        Assert.Equal(-pid.Output.Maximum / 5, pid.Tuning.Gain, 1e-9);
        Assert.Equal((120, TimeSpan.FromSeconds(5)), (pid.Tuning.IntegralTime, pid.Period));
    }

    [Theory]
    [InlineData("\"gain\": 2", "\"gain\": 0", "controllers[0].gain is 0")]
    [InlineData("\"gain\": 2", "\"gain\": { \"change\": \"1 K\", \"per\": \"0 K\" }", "it must be finite and not 0")]
    [InlineData("\"gain\": 2", "\"gian\": 2", "the nearest is \"gain\"")]
    [InlineData("\"gain\": 2", "\"gain\": 2, \"low\": \"500 K\", \"high\": \"400 K\"", "high is \"400 K\": it must be from 500 K")]
    [InlineData("\"gain\": 2", "\"gain\": 2, \"setPoint\": 205", "it needs its unit")]
    [InlineData("\"gain\": 2", "\"gain\": 2, \"mode\": \"cascade\"", "no controller has \"TC.SetPoint\" as its output")]
    [InlineData("1 min", "0.01 s", "it must be from 0.1 s")]
    [InlineData("\"A.Temperature\"", "\"B.Bypass\"", "{ \"change\": \"2 %\", \"per\": \"1 K\" }")]
    [InlineData("\"A.Temperature\"", "\"A.Duty\"", "not an input or a controller's set point")]
    [InlineData("\"A.Temperature\"", "\"TC.SetPoint\"", "leads back to itself")]
    [InlineData("A.Outlet.Temperature", "TI2", "the nearest is \"TI1\"")]
    [InlineData("\"TC\"", "\"a\"", "which is taken")]
    [InlineData("\"pid\"", "\"mpc\"", "one of \"pid\", \"ratio\"")]
    public void A_wrong_controller_is_refused_with_what_would_be_right(string old, string wrong, string advice) =>
        Refused(advice, Pi.Replace(old, wrong, StringComparison.Ordinal));

    [Fact]
    public void Two_controllers_cannot_move_one_input() =>
        Refused("TC moves it already", Pi, Pi.Replace("TC", "TC2", StringComparison.Ordinal));

    [Theory]
    [InlineData("Feed.SteamFlow", "Feed.CO", "it must be one flow")]
    [InlineData("A.Temperature", "Feed.Flow", "moves a flow")]
    [InlineData("Feed.Flow", "Feed.Flow", "other than the one that it follows")]
    public void A_ratio_is_between_two_flows(string output, string per, string advice) =>
        Refused(advice, $""" "name": "FFC", "type": "ratio", "output": "{output}", "per": "{per}" """);

    private static void Refused(string advice, params string[] controllers)
    {
        string message = Assert.Throws<BadInputException>(() => Load(controllers)).Message;
        Assert.StartsWith("loops.json, line ", message, StringComparison.Ordinal);
        Assert.Contains(advice, message, StringComparison.Ordinal);
    }
}
