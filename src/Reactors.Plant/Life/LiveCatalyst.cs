using Reactors.Estimation.Life;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;

namespace Reactors.Plant.Life;

/// <summary>What the page says of a bed, or of the whole train.</summary>
internal sealed record CatalystPanel(string Title, IReadOnlyList<string> Sentences, IReadOnlyList<Chart> Charts);

/// <summary>A running plant's latest assessment, and advice for its present inputs. One thread renews it, and any may read it.</summary>
internal sealed class LiveCatalyst(PlantSpec plant)
{
    // A fit of less time on stream, in s, knows no more of the rate law than the soft sensor does.
    private const double UsefulRecord = 30 * 86_400;

    // If the fit's CO is further than this share from the soft sensor's, something has happened that the fit has not seen yet.
    private const double Agreement = 0.1;

    // By the plant's clock; and by the machine's, since a simulated plant's hours may pass in seconds.
    private static readonly TimeSpan AdviceLife = TimeSpan.FromMinutes(5), AssessmentLife = TimeSpan.FromHours(3);
    private static readonly TimeSpan ShortestRest = TimeSpan.FromMinutes(1);

    private readonly Statements statements = new(plant);
    private readonly PresentEstimate present = new(plant.Train);
    private Assessment? assessment;
    private IReadOnlyList<Advice> advice = [];
    private string? problem;
    private DateTimeOffset? advisedAt, assessedAt;
    private DateTimeOffset restsUntil;
    private bool isTrying;

    /// <summary>In SI, by the variables' names. A life beyond ten years shows as ten years.</summary>
    public IReadOnlyDictionary<string, double> Values { get; private set; } = new Dictionary<string, double>();

    /// <summary>The train, and then each bed.</summary>
    public IReadOnlyList<CatalystPanel> Panels { get; private set; } = [new("Catalyst", ["The catalyst is being assessed."], [])];

    /// <summary>Each change of catalyst that the history shows.</summary>
    public IEnumerable<(string Bed, DateTimeOffset Time)> Changes =>
        assessment?.Beds.SelectMany(bed => bed.Changes.Select(time => (bed.Name, time))) ?? [];

    /// <summary>Whether the advice is to be renewed, or withdrawn.</summary>
    public bool IsAdviceDue => present.Result is { IsUsable: true } scan ? !(scan.Time - advisedAt < AdviceLife) : advice.Count > 0;

    /// <summary>Call it on the scan's thread: keeps the scanner's estimate, and returns its result with life and advice.</summary>
    public ScanResult Complete(Scanner scanner, ScanResult result)
    {
        present.Keep(scanner.Train, result);
        var offered = Values;
        if (offered.Count == 0 || result.Status == Status.Failure)
        {
            return result;
        }

        return result with
        {
            Values = [.. result.Variables.Select((variable, i) => offered.GetValueOrDefault(variable.Name, result.Values[i]))],
            Outputs = [.. plant.Outputs.Select((tag, i) =>
                offered.TryGetValue(tag.Variable, out double si) ? InUnitOf(tag, si) : result.Outputs[i])],
        };

        double InUnitOf(Tag tag, double si) => scanner.InUnit(tag.Unit, result.Variables.IndexOf(tag.Variable), si);
    }

    /// <summary>True the first time, and then every few hours.</summary>
    /// <param name="now">By the machine's clock.</param>
    public bool IsAssessmentDue(DateTimeOffset now)
    {
        var scanned = present.Result?.Time;
        assessedAt ??= scanned;
        bool isDue = restsUntil == default || (now >= restsUntil && scanned - assessedAt >= AssessmentLife);
        if (isDue)
        {
            restsUntil = now + ShortestRest;
            assessedAt = scanned;
            advisedAt = null;
        }

        return isDue;
    }

    /// <summary>Takes seconds. If it fails, no life is offered until it next succeeds.</summary>
    public void Assess(Func<IReadOnlyList<LoggedHour>> history, CancellationToken cancellation)
    {
        assessment = null;
        problem = "The last assessment failed. The log says why.";
        try
        {
            var campaign = PlantCampaign.Of(plant, history());
            var found = Assessor.Assess(campaign, cancellation);
            bool isOfOldCharge = campaign.Loaded.Values.Any(loaded => found?.Periods[^1].Middle < loaded && loaded < found.End.AddDays(1));
            assessment = isOfOldCharge ? null : found;
            problem = assessment is null ? "There has been no steady running with this catalyst yet, so its life cannot be told." : null;
        }
        catch (ModelException failure)
        {
            problem = failure.Message;
        }
        finally
        {
            Publish();
        }
    }

    /// <summary>There is advice only while the soft sensor's predictions can be used.</summary>
    public void AdviseIfDue()
    {
        if (!IsAdviceDue)
        {
            return;
        }

        var scanned = advisedAt = present.Result is { IsUsable: true } scan ? scan.Time : null;
        advice = [];
        try
        {
            if (scanned is not null && present.Copy() is var (train, result) && Calibrated(new(train), result) is { } steady)
            {
                advice = new Advisor(steady, PlantCampaign.Bounds(plant, train.Variables)).Advise();
            }
        }
        finally
        {
            Publish();
        }
    }

    /// <summary>Runs a what-if on a thread of its own, and one at a time, so that no number of them can hold up a scan.</summary>
    /// <exception cref="BadInputException">A change is wrong, or another what-if is running.</exception>
    public async Task<WhatIf> TryAsync(IReadOnlyList<(string Name, string Value)> changes)
    {
        if (Interlocked.Exchange(ref isTrying, true))
        {
            throw new BadInputException("Another what-if is running. Try again in a moment.");
        }

        try
        {
            return await Task.Factory.StartNew(
                () => WhatIf.Run(plant, present, changes), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        }
        finally
        {
            Volatile.Write(ref isTrying, false);
        }
    }

    // The whole-run fit knows the rate law better, and the soft sensor knows the present better.
    private SteadyTrain? Calibrated(SteadyTrain sensor, ScanResult result)
    {
        if (sensor.Train.Beds.Count == 0 || !sensor.Settle())
        {
            return null;
        }

        if (assessment is not { OnStream: >= UsefulRecord })
        {
            return sensor;
        }

        var fitted = SteadyTrain.Coarse(plant.Train);
        foreach (var (i, bed) in assessment.Beds.Index())
        {
            fitted.Set(i, bed.Present);
        }

        foreach (var input in assessment.Instruments
            .Where(instrument => plant.Measurements.All(tag => tag.Variable != instrument.Variable)))
        {
            int index = fitted.Train.Variables.IndexOf(input.Variable);
            double stated = result.Instruments.FirstOrDefault(meter => meter.Tag == input.Tag)?.Value ?? fitted.Train[index];
            fitted.Set(index, double.IsFinite(stated) ? input.Corrected(stated) : sensor.Train[index]);
        }

        string co = statements.OutletCO;
        return fitted.Settle() && Math.Abs(fitted.Train[co] / sensor.Train[co] - 1) <= Agreement ? fitted : sensor;
    }

    private void Publish()
    {
        var lives = assessment?.Values().Select(entry => (entry.Variable, Math.Min(entry.Value, RemainingLife.Horizon))) ?? [];
        Values = lives.Concat(advice.Where(each => each.IsWithinLimits).Select(each => (each.Variable, each.Best.Value))).ToDictionary();

        var charts = new Charts(statements);
        string[] basis = assessment is null ? [problem!] : [Statements.Basis(assessment), .. statements.Doubts(assessment)];
        string[] noAdvice = advice.Count == 0 ? ["There is no advice while the predictions cannot be used."] : [];
        Panels =
        [
            new("Catalyst", [.. basis, .. noAdvice, .. advice.Where(each => each.Bed is null).Select(statements.Text)], []),
            .. plant.Train.Units.Select(unit => Panel(unit.Name)).Where(panel => panel.Sentences.Count > 0),
        ];

        CatalystPanel Panel(string name)
        {
            var beds = assessment?.Beds.Where(bed => bed.Name == name).ToList() ?? [];
            var inlets = advice.Where(each => each.Bed == name).ToList();
            return new(
                name,
                [.. beds.Select(bed => statements.Life(bed, assessment!.End)), .. inlets.Select(statements.Text),
                    .. beds.Select(Statements.Condition)],
                [.. beds.SelectMany(charts.Of), .. inlets.Select(inlet => charts.Of(inlet, "Today"))]);
        }
    }
}
