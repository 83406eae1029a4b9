using Reactors.Model;
using Reactors.Model.Units;
using Reactors.Plant.Description;
using Reactors.Thermo;

namespace Reactors.Plant.Simulation;

/// <summary>What lies between the demands and the train's inputs: lags, rate limits, stuck valves and the steam trip.</summary>
internal sealed class Actuators : IStateful
{
    public const string Demand = ".Demand";

    private readonly Train train;
    private readonly Actuator[] all;
    private readonly Actuator?[] byIndex;
    private readonly Actuator[] slow;
    private readonly Actuator[] fractions;

    // Null where the feed is given dry, or with its steam as the balance.
    private readonly Actuator? feedWater;
    private double tripped;

    public Actuators(Train train, IReadOnlyList<ActuatorSpec> specs)
    {
        this.train = train;
        HashSet<string> steam =
        [
            $"{Feed.Name}.SteamFlow",
            $"{Feed.Name}.{Species.H2O}",
            .. train.Spec.Units.OfType<InjectionSpec>()
                .Where(unit => unit.Fluid == InjectedFluid.Steam)
                .Select(unit => $"{unit.Name}.Flow"),
        ];
        byIndex =
        [
            .. train.Variables.Select((variable, index) => !variable.IsInput ? null
                : new Actuator(variable, index, specs.FirstOrDefault(spec => spec.Variable == variable.Name), steam.Contains(variable.Name))
                {
                    Demand = train[index],
                }),
        ];
        all = [.. byIndex.OfType<Actuator>()];
        slow = [.. all.Where(actuator => actuator.Spec is not null)];
        fractions = [.. all.Where(actuator => Feed.IsFraction(actuator.Variable))];
        feedWater = fractions.FirstOrDefault(actuator => actuator.IsSteam);
    }

    /// <summary>Of the feed's demanded fractions, with its balance.</summary>
    public double FractionSum => Feed.Sum(train.Spec.Feed, DemandedSum);

    // The share of steam in the demanded fractions.
    private double WaterShare =>
        train.Spec.Feed.Balance == Species.H2O ? 1 - DemandedSum / FractionSum : (feedWater?.Demand ?? 0) / FractionSum;

    private double DemandedSum
    {
        get
        {
            double sum = 0;
            foreach (var actuator in fractions)
            {
                sum += actuator.Demand;
            }

            return sum;
        }
    }

    public static bool CanHaveValve(Variable variable) =>
        variable.IsInput && variable.Quantity != Quantity.Number && !Feed.IsFraction(variable);

    /// <summary>What was last asked of the train's input at an index.</summary>
    public double DemandOf(int index) => byIndex[index]!.Demand;

    public void Ask(int index, double value)
    {
        var actuator = byIndex[index]!;
        actuator.Demand = value;
        if (tripped > 0)
        {
            FollowAll();
        }
        else
        {
            Follow(actuator);
        }
    }

    /// <summary>The demand of each input that does not follow it at once.</summary>
    public IEnumerable<Signal> Signals() => slow.Select(actuator => new Signal(
        actuator.Variable with
        {
            Name = actuator.Variable.Name + Demand,
            Description = $"What is asked of {actuator.Variable.Name}",
            IsInput = false,
        },
        () => actuator.Demand,
        MolarMass: () => train.MolarMassOf(actuator.Index)));

    public IEnumerable<Signal> FaultSignals() =>
    [
        Faults.Switch("SteamTrip", "all steam is cut off", () => tripped, value =>
        {
            tripped = value;
            FollowAll();
        }),
        .. all.Where(actuator => CanHaveValve(actuator.Variable)).Select(actuator => Faults.Switch(
            $"{actuator.Variable.Name}.StuckValve", $"{actuator.Variable.Name} ignores its demand", () => actuator.Stuck, value =>
            {
                actuator.Stuck = value;
                Follow(actuator);
            })),
    ];

    /// <summary>Puts every input at its demand, for the steady state.</summary>
    public void Start()
    {
        foreach (var actuator in slow.Where(IsFree))
        {
            train[actuator.Index] = Target(actuator);
        }
    }

    /// <summary>
    /// Moves each slow actuator for a time in s: dx/dt = (demand - x)/τ, but no faster than its rate. The solution is exact.
    /// </summary>
    public void Move(double seconds)
    {
        foreach (var actuator in slow)
        {
            if (!IsFree(actuator))
            {
                continue;
            }

            var (_, lag, rate) = actuator.Spec!;
            double target = Target(actuator), error = target - train[actuator.Index], gap = Math.Abs(error);
            double limited = double.IsFinite(rate) ? Math.Clamp(gap / rate - lag, 0, seconds) : 0;
            gap -= limited > 0 ? rate * limited : 0;
            gap *= limited < seconds ? Math.Exp((limited - seconds) / lag) : 1;
            train[actuator.Index] = Math.Clamp(target - Math.CopySign(gap, error), actuator.Variable.Minimum, actuator.Variable.Maximum);
        }
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("tripped", ref tripped);
        foreach (var actuator in all)
        {
            archive.Keep(actuator.Variable.Name, actuator);
        }
    }

    private bool IsShut(Actuator actuator) => tripped > 0 && actuator.IsSteam && Target(actuator) == 0;

    private bool IsFree(Actuator actuator) => actuator.Stuck == 0 && !IsShut(actuator);

    private void FollowAll()
    {
        foreach (var actuator in all)
        {
            Follow(actuator);
        }
    }

    // A trip has a valve of its own, which is neither slow nor stuck.
    private void Follow(Actuator actuator)
    {
        if (IsShut(actuator) || actuator is { Spec: null, Stuck: 0 })
        {
            train[actuator.Index] = Target(actuator);
        }
    }

    // A wet feed has its steam among its fractions, so a trip leaves the dry gas of that feed.
    private double Target(Actuator actuator)
    {
        if (tripped == 0)
        {
            return actuator.Demand;
        }

        double dry = 1 - WaterShare;
        return actuator.Variable.Name == $"{Feed.Name}.Flow" ? actuator.Demand * dry
            : !Feed.IsFraction(actuator.Variable) ? (actuator.IsSteam ? 0 : actuator.Demand)
            : !(dry > 0) ? actuator.Demand
            : actuator.IsSteam ? 0
            : Math.Min(actuator.Demand / dry, 1);
    }

    /// <param name="Spec">Null for an input that follows at once.</param>
    private sealed record Actuator(Variable Variable, int Index, ActuatorSpec? Spec, bool IsSteam) : IStateful
    {
        public double Demand, Stuck;

        public void Persist(ref StateArchive archive)
        {
            archive.Keep("demand", ref Demand);
            archive.Keep("stuck", ref Stuck);
        }
    }
}
