using Reactors.Estimation.Assumptions;
using Reactors.Estimation.Filtering;
using Reactors.Estimation.Unknowns;

namespace Reactors.Estimation.Diagnosis;

/// <summary>An explanation that is not ruled out.</summary>
/// <param name="Event">Null for the one that nothing has happened.</param>
/// <param name="Weight">From 0 to 1, how much it counts as a doubt.</param>
internal readonly record struct Rival(Hypothesis? Event, double Weight);

/// <summary>
/// Decides what an event is: a fault of an instrument, of an input's meter, of the catalyst or of the process. While its inquiry
/// lasts, the model follows the likeliest cause and the others count as doubt. A verdict then makes that final.
/// </summary>
internal sealed class FaultIsolation(
    ExtendedKalmanFilter filter, Layout layout, IReadOnlyList<InputMonitor> inputs, Witnesses witnesses, UpsetTracker upset)
{
    // s by which an analyser on the feed may be late with a change that would explain an event.
    private readonly double feedDelay =
        inputs.Select(input => input.Spec.Delay + input.Spec.Period ?? 0).Where(delay => delay < Priors.RareResults).DefaultIfEmpty().Max();

    private double inquiredFor;
    private double sinceCatalystChanged = double.PositiveInfinity;

    /// <summary>The event that the model follows for now; or null.</summary>
    public Hypothesis? Likeliest { get; private set; }

    public IReadOnlyList<Rival> Rivals { get; private set; } = [];

    /// <summary>Whether an event is evident, and has no verdict yet.</summary>
    public bool IsInquiring => inquiredFor > 0;

    /// <summary>Whether the catalyst may have changed so lately that the filter is still learning how.</summary>
    public bool IsAftermath => sinceCatalystChanged < Thresholds.Aftermath;

    /// <summary>Ends any inquiry without a verdict.</summary>
    public void Close()
    {
        filter.Events.Clear();
        Likeliest = null;
        Rivals = [];
        inquiredFor = 0;
    }

    /// <summary>What an upset or a stop leaves behind may be a change of the catalyst.</summary>
    public void BeginAftermath() => sinceCatalystChanged = 0;

    /// <summary>Call it once a cycle, when its observations are in.</summary>
    public void Decide(double seconds)
    {
        sinceCatalystChanged += Timing.Progress(seconds);
        List<Hypothesis> ranked =
            [.. filter.Events.Weigh().Where(CanBeCause).OrderByDescending(Odds)
                .DistinctBy(fault => (fault.Prior.Kind, fault.Prior.Subject))];
        var best = ranked.FirstOrDefault(IsEvident);
        inquiredFor = best is null ? 0 : inquiredFor + seconds;
        if (best is not null && HasVerdict(best, ranked, seconds))
        {
            Accept(best);
            Close();
        }
        else if (inquiredFor > Math.Max(Thresholds.LongestInquiry, Timing.JacobianLifeInScans * seconds))
        {
            ranked.FindAll(IsEvident).ForEach(fault => filter.Filter.AddVariance(fault.Error, fault.Size * fault.Size));
            Close();
        }
        else
        {
            // An upset raises alarms, so it is followed only once it is certain.
            Likeliest = ranked.FirstOrDefault(fault => IsEvident(fault) && !IsMaterialUpset(fault));
            double leading = best is null ? Thresholds.Evident : Odds(best);
            Rivals = [new(null, WeightOf(Thresholds.Evident)), .. ranked.Select(fault => new Rival(fault, WeightOf(OddsAsDoubt(fault))))];

            double WeightOf(double odds) => Math.Min(Math.Exp(odds - leading + Thresholds.FullDoubt), 1);
        }
    }

    private static bool IsMaterialUpset(Hypothesis fault) => fault.Prior.IsUpset && Math.Abs(fault.Change) >= fault.Prior.Material;

    private bool IsEvident(Hypothesis fault) => Odds(fault) > Thresholds.Evident;

    private bool CanBeCause(Hypothesis fault)
    {
        // Thermocouples check each other, but an analyser has only the estimate to be checked by.
        bool isNewAnalyser = witnesses.WithOffset(fault.Cause) is { IsTemperature: false, Exclusion.HasAgreed: false };
        bool isActivity = layout.Beds.Exists(bed => bed.ActivityShapes.Contains(fault.Cause));
        return !isNewAnalyser && !(isActivity && fault.Change > Thresholds.MostActivityGain);
    }

    private double Odds(Hypothesis fault)
    {
        bool hasLeapt = InputOf(fault)?.SinceJump < inquiredFor + Thresholds.Inquiry;
        bool isAftermath = IsAftermath && fault.Prior.Kind is FaultKind.Instrument or FaultKind.Input;
        return fault.LogOdds + fault.Prior.LogFrequency + (hasLeapt ? Thresholds.OddsOfLeap : 0) - (isAftermath ? Thresholds.Lead : 0);
    }

    // Once something has happened, an upset is no less of a doubt for being rare.
    private double OddsAsDoubt(Hypothesis fault) => IsInquiring && fault.Prior.IsUpset ? fault.LogOdds : Odds(fault);

    private bool HasVerdict(Hypothesis best, List<Hypothesis> ranked, double seconds)
    {
        bool isSaturated = filter.Events.Dilution > Thresholds.Saturated;
        if (best.Prior.IsUpset)
        {
            bool leads = LeadOver(ranked.Where(other => !other.Prior.IsUpset)) >= Thresholds.Lead;
            return IsMaterialUpset(best) && Odds(best) > Thresholds.EvidentUpset
                && (leads || (isSaturated && HasLasted(Thresholds.Inquiry)));
        }

        bool mayBeUpset = LeadOver(ranked.Where(other => other.Prior.IsUpset)) < 2 * Thresholds.Lead;
        bool isClear = isSaturated || LeadOver(ranked.Skip(1)) >= Thresholds.Lead;
        return isClear && HasLasted(mayBeUpset ? Thresholds.LongInquiry : Thresholds.Inquiry) && HasLasted(feedDelay + Timing.Cycle);

        double LeadOver(IEnumerable<Hypothesis> others) => Odds(best) - others.Select(Odds).DefaultIfEmpty().Max();

        bool HasLasted(double time) => inquiredFor >= time && inquiredFor > seconds;
    }

    private void Accept(Hypothesis fault)
    {
        filter.Accept(fault);
        double before = filter[fault.Cause] + filter.Filter.Correction[fault.Cause] - fault.Change;
        int bed = layout.Beds.FindIndex(unknowns => unknowns.Name == fault.Prior.Subject);
        switch (fault.Prior.Kind)
        {
            case FaultKind.Instrument:
                witnesses.LeaveOut(witnesses.WithOffset(fault.Cause)!, fault.Change, before);
                break;
            case FaultKind.Input:
                InputOf(fault)?.Suspect(before);
                filter.Unsettle(fault.Cause, fault.Change);
                break;
            case FaultKind.Catalyst:
                FollowCatalyst(layout.Beds[bed], fault);
                break;
            default:
                witnesses.Readmit(bed, Thresholds.Coincidence);
                upset.Begin(bed, fault.Prior.Kind, fault.Change);
                break;
        }
    }

    // A real poisoning has none of the assumed shapes exactly.
    private void FollowCatalyst(BedUnknowns bed, Hypothesis change)
    {
        filter.Unsettle(change.Cause, change.Change);
        if (change.Cause == bed.Resistance)
        {
            return;
        }

        BeginAftermath();
        filter.Widen(bed, Math.Abs(change.Change));
    }

    private InputMonitor? InputOf(Hypothesis fault) => inputs.FirstOrDefault(input => input.Bias.Index == fault.Cause);
}
