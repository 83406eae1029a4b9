using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Json;
using Reactors.Plant.Measures;

namespace Reactors.Plant.PlantFile;

internal sealed class ControllersSection(PlantSpec plant, Train train)
{
    private const int MaxControllers = 50, MaxFactors = 4;
    private const double Day = 86_400, UsualBalanceTime = 60;

    private static readonly string[] SharedKeys = ["name", "type", "output", "setPoint", "low", "high", "mode", "period"];

    // By name. A controller is null here while its secondary is being read.
    private readonly Dictionary<string, Field> fields = [];
    private readonly Dictionary<string, ControllerSpec?> specs = [];

    // The controller that moves each variable.
    private readonly Dictionary<string, string> movers = [];

    public IReadOnlyList<ControllerSpec> Read(Field list)
    {
        HashSet<string> taken =
            new([.. UnitsSection.Reserved, .. train.Spec.Units.Select(unit => unit.Name)], StringComparer.OrdinalIgnoreCase);
        foreach (var item in list.Items(MaxControllers))
        {
            string name = UnitsSection.Name(item, Member(item, "name", "\"TC200\"").Text());
            fields[name] = taken.Add(name)
                ? item
                : throw item.Error($"is named \"{name}\", which is taken; each controller and unit needs its own name");
        }

        List<ControllerSpec> all = [.. fields.Keys.Select(Controller)];
        return all.Find(spec => spec.Mode == Mode.Cascade && !movers.ContainsKey(spec.SetPointVariable.Name)) is { } alone
            ? throw fields[alone.Name].Error(
                $"is in cascade, but no controller has \"{alone.SetPointVariable.Name}\" as its output; use \"auto\"")
            : all;
    }

    // The keys depend on the type, so these two are looked up before the keys are checked.
    private static Field Member(Field item, string key, string example) =>
        item.Members().FirstOrDefault(member => member.HasKey(key))
        ?? throw item.Error($"lacks \"{key}\"; add, for example, \"{key}\": {example}");

    private ControllerSpec Controller(string name)
    {
        if (specs.TryGetValue(name, out var known))
        {
            return known ?? throw fields[name].Error("is in a cascade that leads back to itself; the last controller must move an input");
        }

        specs[name] = null;
        var read = Member(fields[name], "type", "\"pid\"").Choice<Func<string, ControllerSpec>>(("pid", Pid), ("ratio", Ratio));
        return specs[name] = read(name);
    }

    private ControllerSpec Pid(string name)
    {
        var section = fields[name].Section([.. SharedKeys, "measurement", "gain", "integralTime", "derivativeTime"]);
        var measurement = Sensed(section.Required("measurement", "\"Cooler.Outlet.Temperature\""));
        var output = Output(section, name);
        var period = Period(section);
        var tuning = new PidTuning(
            Gain(section.Required("gain", "{ \"change\": \"2 %\", \"per\": \"1 K\" }"), output, measurement.Truth),
            section["integralTime"]?.Value(Dimension.Time, period.TotalSeconds, 365 * Day) ?? double.PositiveInfinity,
            section["derivativeTime"]?.Value(Dimension.Time, 0, Day) ?? 0);
        return WithFaceplate(section, new PidSpec(measurement, tuning) { Name = name, Output = output, Period = period });
    }

    private ControllerSpec Ratio(string name)
    {
        var section = fields[name].Section([.. SharedKeys, "per", "balanceTime"]);
        var per = section.Required("per", "\"Feed.Flow\"");
        List<Sensed> wild = [.. per.OneOrMore(MaxFactors).Select(Sensed)];
        var output = Output(section, name);
        if (wild.Select(factor => factor.Truth.Quantity).Where(quantity => quantity != Quantity.Fraction).ToList() is not [Quantity.Flow])
        {
            throw per.Wrong("it must be one flow, with any fractions of it, as in [\"Feed.Flow\", \"Feed.CO\"]");
        }

        if (output.Quantity != Quantity.Flow || wild.Exists(factor => factor.Truth.Name == output.Name))
        {
            throw section["output"]!.Wrong("a ratio controller moves a flow, other than the one that it follows");
        }

        double balanceTime = section["balanceTime"]?.Value(Dimension.Time, 0, Day) ?? UsualBalanceTime;
        return WithFaceplate(section, new RatioSpec(wild, balanceTime) { Name = name, Output = output, Period = Period(section) });
    }

    private ControllerSpec WithFaceplate(Section section, ControllerSpec spec) => spec with
    {
        SetPoint = section["setPoint"]?.Value(spec.SetPointVariable, MolarMass(spec.Controlled)),
        Mode = section["mode"]?.Choice(("manual", Mode.Manual), ("auto", Mode.Auto), ("cascade", Mode.Cascade)),
    };

    private TimeSpan Period(Section section) => section["period"]?.Duration(0.01, Day) ?? plant.Scan;

    private Sensed Sensed(Field field)
    {
        var tags = plant.Inputs.Concat(plant.Measurements).ToList();
        var tagged = tags.Select(tag => Named(tag.Variable) with { Name = tag.Name });
        string name = field.Variable(train.Variables.Concat(tagged), "a variable or an instrument's tag").Name;
        return tags.Find(tag => tag.Name == name) is { } instrument
            ? new(Named(instrument.Variable), name + Simulation.Transmitter.Reading)
            : new(Named(name), name);
    }

    private Variable Output(Section section, string controller)
    {
        var field = section.Required("output", "\"Feed.SteamFlow\"");
        var setPoints = fields.Keys.ToDictionary(name => $"{name}.SetPoint");
        var known = train.Variables.Where(variable => variable.IsInput)
            .Concat(setPoints.Keys.Select(name => new Variable(name, Quantity.Number, "")));
        var output = field.Variable(known, "an input or a controller's set point");
        output = setPoints.TryGetValue(output.Name, out string? secondary) ? Controller(secondary).SetPointVariable : output;
        if (!movers.TryAdd(output.Name, controller))
        {
            throw field.Wrong($"{movers[output.Name]} moves it already; keep one");
        }

        output = output with { Minimum = section["low"]?.Value(output, MolarMass(output)) ?? output.Minimum };
        return output with { Maximum = section["high"]?.Value(output, MolarMass(output)) ?? output.Maximum };
    }

    private double Gain(Field field, Variable output, Variable measurement)
    {
        if (!field.IsObject && output.Quantity != measurement.Quantity)
        {
            var (change, per) = (Dimension.Of(output.Difference).Display, Dimension.Of(measurement.Difference).Display);
            throw field.Wrong(
                $"it needs its units, as in {{ \"change\": \"{new Measure(2, change)}\", \"per\": \"{new Measure(1, per)}\" }}");
        }

        var parts = field.IsObject ? field.Section("change", "per") : null;
        double gain = parts is null
            ? field.Number()
            : Difference(parts.Required("change", "\"2 %\""), output) / Difference(parts.Required("per", "\"1 K\""), measurement);
        return double.IsNormal(gain) && Math.Abs(gain) < 1e30
            ? gain
            : throw field.Wrong("it must be finite and not 0, with the sign of the process's gain");

        double Difference(Field part, Variable of) =>
            part.Value(Dimension.Of(of.Difference), double.MinValue, double.MaxValue, MolarMass(of));
    }

    private Variable Named(string name) => train.Variables[train.Variables.IndexOf(name)];

    // A set point has that of what it controls.
    private double MolarMass(Variable variable) =>
        train.Variables.IndexOf(variable.Name) is >= 0 and var index ? train.MolarMassOf(index)
        : specs.Values.FirstOrDefault(spec => spec?.SetPointVariable.Name == variable.Name) is { } secondary
            ? MolarMass(secondary.Controlled)
        : double.NaN;
}
