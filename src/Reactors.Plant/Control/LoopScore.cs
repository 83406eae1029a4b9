namespace Reactors.Plant.Control;

/// <summary>How well one loop did, in SI, from samples that each stand for a period. It keeps no history.</summary>
internal sealed class LoopScore
{
    /// <summary>The share of the largest error within which a loop has settled.</summary>
    public const double Band = 0.02;

    // Of the set point. A smaller error is the solver's.
    private const double Negligible = 1e-6;

    private const double RecordGrowth = 1.05;

    // When the error set each new record, as far back as these are outside the band: the first is when the upset began.
    private Queue<(double Time, double Error)> records = new(2 + (int)Math.Log(1 / Band, RecordGrowth));
    private double time, setPoint = double.NaN, position = double.NaN;
    private double peak, rebound, lastRecord, lastOutside;
    private bool wasSetPointMoving;

    /// <summary>∫|e| dt.</summary>
    public double IntegratedError { get; private set; }

    public double LargestError { get; private set; }

    /// <summary>The sum of the actuator's moves.</summary>
    public double Travel { get; private set; }

    /// <summary>s with the output at a limit.</summary>
    public double TimeSaturated { get; private set; }

    /// <summary>Since the set point last began to move: the largest error opposite the peak, as a share of it; or null.</summary>
    public double? Overshoot => WasUpset ? rebound / Math.Abs(peak) : null;

    /// <summary>Likewise, s from leaving the band to staying in it; infinite if it is still outside.</summary>
    public double? SettlingTime => !WasUpset ? null : lastOutside < time ? lastOutside - records.Peek().Time : double.PositiveInfinity;

    private bool WasUpset => Math.Abs(peak) > Negligible * Math.Abs(setPoint);

    public LoopScore Clone()
    {
        var clone = (LoopScore)MemberwiseClone();
        clone.records = new(records);
        return clone;
    }

    public void Add(double newSetPoint, double value, double newPosition, bool isSaturated, double seconds)
    {
        bool isSetPointMoving = Math.Abs(newSetPoint - setPoint) > 0;
        if (isSetPointMoving && !wasSetPointMoving)
        {
            records.Clear();
            peak = rebound = lastRecord = 0;
        }

        double error = newSetPoint - value;
        Follow(error, seconds);
        IntegratedError += Math.Abs(error) * seconds;
        LargestError = Math.Max(LargestError, Math.Abs(error));
        Travel += double.IsNaN(position) ? 0 : Math.Abs(newPosition - position);
        TimeSaturated += isSaturated ? seconds : 0;
        (time, setPoint, position, wasSetPointMoving) = (time + seconds, newSetPoint, newPosition, isSetPointMoving);
    }

    private void Follow(double error, double seconds)
    {
        double size = Math.Abs(error);
        (peak, rebound) = size > Math.Abs(peak) ? (error, 0) : (peak, Math.Max(rebound, -error * Math.Sign(peak)));
        lastOutside = size > Band * Math.Abs(peak) ? time + seconds : lastOutside;
        if (size > RecordGrowth * lastRecord)
        {
            while (records.TryPeek(out var record) && record.Error <= Band * size)
            {
                records.Dequeue();
            }

            records.Enqueue((time, size));
            lastRecord = size;
        }
    }
}
