using System.Collections.Immutable;
using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Scanning;

/// <summary>
/// Raises an alarm once a variable has been beyond a limit for the limit's delay, and clears it once the variable is back by
/// the deadband. A variable without a value leaves its alarm as it is: losing sight of a hot bed does not cool it.
/// </summary>
internal sealed class AlarmEvaluator
{
    private readonly Watch[] watches;

    /// <param name="variables">The table of the values that <see cref="Evaluate"/> gets. Limits on other variables are passed over.</param>
    public AlarmEvaluator(IReadOnlyList<Limit> limits, VariableTable variables)
    {
        List<Watch> all = [];
        foreach (var limit in limits.Where(limit => variables.IndexOf(limit.Variable) >= 0))
        {
            int index = variables.IndexOf(limit.Variable);
            int code = variables.IndexOf(limit.Variable + SensorVariables.Alarm);
            if (limit.Low is { } low)
            {
                all.Add(new(limit, index, code, low, isHigh: false));
            }

            if (limit.High is { } high)
            {
                all.Add(new(limit, index, code, high, isHigh: true));
            }
        }

        watches = [.. all];
    }

    private AlarmEvaluator(Watch[] watches) => this.watches = watches;

    public ImmutableArray<Alarm> Active { get; private set; } = [];

    /// <summary>Judges the values, and sets each <c>variable.Alarm</c> among them: 0 for none, 1 low, 2 high.</summary>
    /// <param name="elapsed">Plant time since the last call, by which delays are counted.</param>
    /// <param name="isOnHold">Whether the values are in such doubt that the alarms stay as they are.</param>
    /// <returns>The alarms that stand now.</returns>
    public ImmutableArray<Alarm> Evaluate(DateTimeOffset time, TimeSpan elapsed, Span<double> values, bool isOnHold = false)
    {
        bool changed = false;
        foreach (var watch in watches)
        {
            changed |= !isOnHold && watch.Update(time, elapsed, values[watch.Index]);
            values[watch.Code] = 0;
        }

        foreach (var watch in watches.Where(watch => watch.Alarm is not null))
        {
            values[watch.Code] = watch.Alarm!.IsHigh ? 2 : 1;
        }

        if (changed)
        {
            Collect();
        }

        return Active;
    }

    /// <summary>An independent evaluator with the same alarms, and as far into each delay.</summary>
    public AlarmEvaluator Clone() => new(Array.ConvertAll(watches, watch => watch.Clone())) { Active = Active };

    /// <summary>Takes over the alarms that stood before a restart, where their limits are still the same.</summary>
    public void Resume(IReadOnlyList<Alarm> alarms)
    {
        foreach (var watch in watches)
        {
            watch.Alarm = alarms.FirstOrDefault(alarm => alarm == watch.RaisedAt(alarm.Since));
        }

        Collect();
    }

    private void Collect() => Active = [.. watches.Select(watch => watch.Alarm).OfType<Alarm>()];

    private sealed class Watch(Limit limit, int index, int code, double bound, bool isHigh)
    {
        private TimeSpan? beyondFor;

        public int Index => index;

        public int Code => code;

        public Alarm? Alarm { get; set; }

        public Watch Clone() => (Watch)MemberwiseClone();

        public Alarm RaisedAt(DateTimeOffset time) => new(limit.Variable, isHigh, bound, time);

        /// <returns>Whether the alarm came or went.</returns>
        public bool Update(DateTimeOffset time, TimeSpan elapsed, double value)
        {
            double excess = isHigh ? value - bound : bound - value;
            beyondFor = excess > 0 ? beyondFor + elapsed ?? TimeSpan.Zero : null;
            if (Alarm is null && beyondFor >= limit.Delay)
            {
                Alarm = RaisedAt(time);
                return true;
            }

            if (Alarm is not null && excess <= -limit.Deadband)
            {
                Alarm = null;
                return true;
            }

            return false;
        }
    }
}
