using Reactors.Estimation;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;
using Reactors.Model;
using Reactors.Plant.Tests.Scanning.Simulated;

namespace Reactors.Plant.Tests.Scanning;

/// <summary>A copy of the model that has no answer says so, until it has one again.</summary>
public sealed class TrialRunTests
{
    private readonly Train train = new(Plants.OneBed().Train);

    [Fact]
    public void A_look_ahead_that_fails_gives_its_reason_and_no_forecast()
    {
        train.Settle();
        var lookAhead = new LookAhead(train, [train.Variables.IndexOf(Run.Hotspot)], horizon: 600, isSteady: false);
        lookAhead.Advance(60);

        train.Beds[0].Corrections.StrayHeat[3] = double.NaN;
        lookAhead.Advance(60);
        Assert.Null(lookAhead.Latest);
        Assert.Contains("did not converge", lookAhead.Problem, StringComparison.Ordinal);

        train.Beds[0].Corrections.StrayHeat[3] = 0;
        lookAhead.Advance(60);
        Assert.Null(lookAhead.Problem);
        Assert.Equal(train[Run.Hotspot], lookAhead.Latest!.Courses[0][^1], 0.01);
    }

    [Fact]
    public void Sensitivities_that_cannot_be_renewed_give_their_reason_and_stay_as_they_were()
    {
        var instruments = new Instrumentation([], [], Scan: 10);
        var layout = new Layout(train, instruments);
        var model = new CorrectedTrain(train, layout);
        var jacobian = new Jacobian(model, layout, instruments);
        int heat = layout.Beds[0].Upsets.Zones[0].Unknown, hotspot = train.Variables.IndexOf(Run.Hotspot);
        model.Settle();
        jacobian.RenewAll();
        double[] before = [.. jacobian.Variables[hotspot]];

        model.Estimate[heat] = double.NaN;
        jacobian.RenewAll();
        Assert.Contains("did not converge", jacobian.Problem, StringComparison.Ordinal);
        Assert.Equal(before, jacobian.Variables[hotspot]);

        model.Estimate[heat] = 0;
        jacobian.RenewAll();
        Assert.Null(jacobian.Problem);
    }
}
