using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Units;
using Reactors.Thermo;

namespace Reactors.Plant.Storage.Migrations;

/// <summary>
/// Cuts a list of numbers of version 1, where only position counted, into today's named parts. The order and the sizes here are
/// frozen. The names follow the owners' <c>Persist</c>.
/// </summary>
internal sealed class Version1Numbers(double[] numbers, Dictionary<string, double[]> parts)
{
    private const int Stream = 12, ExchangerCells = 16;

    // For each strip or shell: the unknowns, and the Newton matrix.
    private const int Strip = 14, Shell = 7, StripFactors = 100, ShellFactors = 40;

    private int taken;

    /// <summary>The inputs of the train that was read, in the order of its table.</summary>
    public List<string> Inputs { get; } = [];

    /// <summary>Whether exactly all numbers were taken.</summary>
    public bool Fits => taken == numbers.Length;

    public IEnumerable<double> Rest => numbers.Skip(taken);

    /// <summary>Takes one number for each of some names, which are separated by spaces.</summary>
    public void Each(string owner, string names) => Array.ForEach(names.Split(' '), name => Take($"{owner}/{name}", 1));

    public void Take(string name, int count)
    {
        parts[name] = [.. Rest.Take(count)];
        taken += count;
    }

    /// <param name="hasMatrices">Whether the beds have their Newton matrices. These are passed over, and computed again.</param>
    public void Train(string owner, TrainSpec train, bool hasMatrices)
    {
        Each(owner, "time");
        Each($"{owner}/Feed", "temperature pressure flow steamFlow overpressure");
        Take($"{owner}/Feed/fractions", Version1Hashes.Gases.Length);
        var gases = Version1Hashes.Gases.Where(gas => gas != Species.H2O || train.Feed.Basis == FeedBasis.Wet);
        AddInputs("Feed", ["Temperature", "Pressure", train.Valve is null ? "Flow" : null, "SteamFlow", .. gases.Select(gas => $"{gas}")]);
        if (train.Valve is not null)
        {
            Each($"{owner}/Valve", "drive opening downstreamPressure coefficient");
        }

        foreach (string source in train.Units.Select(unit => unit.Name).Prepend("Feed"))
        {
            Take($"{owner}/{source}.Outlet", Stream);
        }

        foreach (var unit in train.Units)
        {
            Unit($"{owner}/{unit.Name}", unit, hasMatrices);
        }

        AddInputs("Valve", train.Valve is null ? [] : ["Opening", "DownstreamPressure"]);
    }

    private void Unit(string owner, UnitSpec unit, bool hasMatrices)
    {
        switch (unit)
        {
            case BedSpec bed:
                Bed(owner, bed, hasMatrices);
                AddInputs(unit.Name, "ActivityFactor", bed.Wall?.Temperature is null ? null : "WallTemperature");
                break;
            case CoolerSpec cooler:
                Cooler(owner, cooler);
                break;
            case InjectionSpec:
                Each(owner, "flow temperature drain");
                Take($"{owner}/mixed", Stream);
                AddInputs(unit.Name, "Flow", "Temperature");
                break;
            case PartialOxidationSpec burner:
                Each(owner, "oxygen/flow oxygen/temperature steam/flow steam/temperature");
                Take($"{owner}/product", Stream);
                AddInputs(unit.Name, "OxygenFlow", burner.OxygenTemperature is null ? null : "OxygenTemperature");
                AddInputs(unit.Name, "SteamFlow", burner.SteamTemperature is null ? null : "SteamTemperature");
                break;
        }
    }

    private void Bed(string owner, BedSpec bed, bool hasMatrix)
    {
        int padded = (bed.Strips + 7) / 8 * 8;
        Take($"{owner}/admitted", Stream);
        Take($"{owner}/inflow", Stream);
        Take($"{owner}/outflow", Stream);
        Each(owner, "outletFlow heatLoss wallTemperature");
        Take($"{owner}/state/strips", padded * Strip);
        Take($"{owner}/state/shells", padded * bed.Shells * Shell);
        Each(owner, "activity/factor");
        Take($"{owner}/activity/remaining", bed.Strips);
        Each($"{owner}/corrections", "activationEnergy heatCapacity wallLoss dispersion logEquilibrium");
        Take($"{owner}/corrections/activity", bed.Strips);
        Take($"{owner}/coefficients/pressure/viscous", padded + 1);
        Take($"{owner}/coefficients/pressure/inertial", padded + 1);
        Each(owner, "coefficients/propertyAge");
        Take($"{owner}/coefficients/viscosity", padded);
        Take($"{owner}/coefficients/conductivity", padded);
        Take($"{owner}/coefficients/conduction", padded);
        Each(owner, "stepper/preferredStep");
        taken += hasMatrix ? 3 + padded * (bed.Shells * ShellFactors + 1) + bed.Strips * StripFactors : 0;
    }

    private void Cooler(string owner, CoolerSpec cooler)
    {
        Each(owner, "bypass duty");
        Take($"{owner}/cooled", Stream);
        if (cooler.Cooling is SetTemperature)
        {
            Each(owner, "setPoint temperature");
            AddInputs(cooler.Name, "Temperature", "Bypass");
        }
        else
        {
            Each(owner, "ua coolant coolantDuty");
            Take($"{owner}/metal", ExchangerCells);
            AddInputs(cooler.Name, "CoolantTemperature", "UA", "Bypass");
        }
    }

    private void AddInputs(string unit, params string?[] names) => Inputs.AddRange(names.OfType<string>().Select(name => $"{unit}.{name}"));
}
