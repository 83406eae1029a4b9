using Reactors.Estimation.Filtering;
using Reactors.Estimation.Measurements;
using Reactors.Estimation.Unknowns;
using Reactors.Model;

namespace Reactors.Estimation;

/// <summary>How much of the plant the model knew in a cycle.</summary>
internal enum Sight
{
    Clear,

    /// <summary>An input was unknown, so nothing can be learnt: only the temperatures follow the thermocouples.</summary>
    Blind,

    /// <summary>No gas flowed, so only the thermocouples within the beds say anything.</summary>
    AtRest,
}

/// <summary>The work of one cycle: compare the model with the measurements, look for a fault, and correct the model.</summary>
internal sealed class Corrector(Train train, Layout layout, Belief belief, Measurement[] measurements, InputWatch[] inputs)
{
    // K by which the model strays in a cycle, with its inputs and without them.
    private const double Stray = 0.03;
    private const double BlindStray = 1.5;

    // Cycles in which a thermocouple's stated accuracy counts once more.
    private const double Renewal = 30;

    private readonly double[] sensitivity = new double[layout.Count];
    private readonly double[] sigmas = new double[train.Variables.Count];
    private readonly ILookup<string, Measurement> thermocouples =
        measurements.Where(measurement => measurement.IsTemperature).ToLookup(measurement => UnitOf(train, measurement.Spec.Variable));

    private readonly HashSet<int> probes =
        [.. train.Beds.SelectMany(bed => bed.Spec.Probes.Select(probe => train.Variables.IndexOf($"{bed.Name}.{probe.Name}")))];

    public Diagnosis Diagnosis { get; } = new(belief, layout, measurements, inputs);

    public Misfit Misfit { get; } = new();

    /// <summary>The standard deviation of each of the train's variables.</summary>
    public ReadOnlySpan<double> Sigmas => sigmas;

    /// <param name="cycles">How many have passed. A slow scan spans several, of which only the last has observations.</param>
    public void Run(int cycles, Sight sight)
    {
        for (int i = 1; i < cycles; i++)
        {
            Begin(sight);
            belief.Propagate();
        }

        Begin(sight);
        belief.WidenByMovement(Misfit.Share / 2);
        Array.ForEach(measurements, measurement => Compare(measurement, sight));
        Diagnosis.Decide();

        foreach (var group in thermocouples)
        {
            Anchor(group);
        }

        Array.ForEach(measurements, measurement => measurement.EndCycle(belief));
        FindSigmas();
        belief.Propagate();
        belief.Correct();
        train.Observe();
        Array.ForEach(measurements, measurement => measurement.Corrected(train[measurement.Spec.Variable]));
    }

    public void FindSigmas()
    {
        for (int i = 0; i < sigmas.Length; i++)
        {
            double[] row = belief.Sensitivities.Variables[i];

            // A temperature rests on the two nearest thermocouples, and is no better than their offsets.
            int anchored = train.Variables[i].Quantity == Quantity.Temperature ? Math.Min(thermocouples[UnitOf(train, i)].Count(), 2) : 0;
            sigmas[i] = Math.Sqrt(
                belief.VarianceOf(row)
                + belief.Jitter(i)
                + (anchored > 0 ? Math.Pow(Accuracy.Thermocouple, 2) / anchored : 0)
                + Diagnosis.Undecided.Sum(fault => Math.Pow(fault.Size * Vectors.Dot(row, fault.Error), 2) / 2)
                + measurements.Where(measurement => measurement.Spec.Variable == i).Sum(measurement => measurement.Unexplained));
        }
    }

    private static string UnitOf(Train train, int variable) => train.Variables[variable].Name.Split('.')[0];

    private void Begin(Sight sight)
    {
        belief.WidenTemperatures(Math.Pow(sight == Sight.Clear ? Stray : BlindStray, 2));
        Array.ForEach(inputs, input => input.BeginCycle());
        if (sight == Sight.Clear)
        {
            belief.Faults.BeginCycle();
        }
        else
        {
            belief.Faults.Clear();
            Array.ForEach(measurements, measurement => measurement.DisownPast());
        }
    }

    private void Compare(Measurement measurement, Sight sight)
    {
        Array.Clear(sensitivity);
        if (measurement.Observe(belief, sensitivity) is not { } observation)
        {
            return;
        }

        double misshape = Math.Pow(Misfit.Share * observation.Movement, 2);
        double variance = observation.Variance + misshape;
        double absurd = measurement.Absurd + 5 * Math.Sqrt(belief.VarianceOf(sensitivity));
        if (!measurement.Drift.IsLeftOut && Math.Abs(observation.Residual) > absurd)
        {
            // Not even for one cycle may it enter the filter: undoing so large an error would leave too much of it.
            if (sight != Sight.Clear)
            {
                return;
            }

            measurement.Drift.Suspect(observation.Residual);
        }

        switch (sight, measurement.Drift.IsLeftOut)
        {
            case (Sight.Clear, IsLeftOut: false):
                double surprise = belief.Update(sensitivity, observation.Residual, variance);
                Misfit.Note(surprise, misshape / variance);
                Diagnosis.Note(measurement, surprise);
                break;
            case (Sight.Clear, IsLeftOut: true):
                Diagnosis.Review(measurement, sensitivity, observation, misshape);
                break;
            case (Sight.Blind, IsLeftOut: false) when measurement.IsTemperature:
            case (Sight.AtRest, IsLeftOut: false) when probes.Contains(measurement.Spec.Variable):
                belief.Filter.Update(sensitivity, observation.Residual, variance, free: layout.TemperatureCount);
                break;
        }
    }

    // The plant cannot show an error that all of a unit's thermocouples share, and hardly one that grows along the bed, but small
    // faults of the model would slowly make them up. So the offsets' sum is held at zero, each is drawn gently towards it, and
    // their doubt is added to the sigmas instead.
    private void Anchor(IEnumerable<Measurement> group)
    {
        int[] offsets = [.. group.Where(thermocouple => !thermocouple.Drift.IsLeftOut).Select(thermocouple => thermocouple.Offset)];
        DrawToZero(offsets, Math.Pow(Accuracy.Thermocouple, 2));
        Array.ForEach(offsets, offset => DrawToZero([offset], Renewal * Math.Pow(Accuracy.Thermocouple, 2)));
    }

    private void DrawToZero(int[] unknowns, double variance)
    {
        Array.Clear(sensitivity);
        Array.ForEach(unknowns, unknown => sensitivity[unknown] = 1);
        belief.Filter.Update(sensitivity, -unknowns.Sum(unknown => belief[unknown]), variance, free: layout.Count);
    }
}
