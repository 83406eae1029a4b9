using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Reactors.Model;
using Reactors.Plant;
using Reactors.Plant.Measures;
using Reactors.Plant.Simulation;
using Reactors.Service.Twin;
using static System.FormattableString;

namespace Reactors.Service.Page;

/// <summary>A twin's handles, speed and faults, in display units.</summary>
internal sealed class TwinPanel
{
    // A first fault is large enough to be seen: 10 K on a thermocouple, heat for 25 K in the gas, or a fifth of a bed.
    private const double ErrorInLastDigits = 100;
    private const double StrayKelvins = 25;
    private const double ShareOfRange = 0.2;

    private readonly ITwinControls twin;
    private readonly Dictionary<string, DisplayUnit> units = [];

    public TwinPanel(ITwinControls twin, Catalogue catalogue)
    {
        this.twin = twin;
        List<HandleView> views = [];
        foreach (var (variable, kind, _, _) in twin.Handles)
        {
            var instrument = kind == HandleKind.Fault && !variable.IsDiscrete ? InstrumentUnit(catalogue, variable) : null;
            var unit = units[variable.Name] = instrument ?? catalogue.Display.Of(variable);
            double usual = (instrument, variable.Quantity) switch
            {
                (not null, _) => ErrorInLastDigits * unit.Resolution,
                (_, Quantity.Power) => StrayKelvins * catalogue.Display.PowerPerKelvin,
                _ => ShareOfRange * variable.Maximum,
            };
            views.Add(new(
                variable.Name,
                JsonNamingPolicy.CamelCase.ConvertName(kind.ToString()),
                variable.Description,
                unit.Symbol,
                unit.Decimals,
                variable.IsDiscrete,
                kind == HandleKind.Fault && !variable.IsDiscrete ? unit.FromSi(usual) : double.NaN));
        }

        Handles = views;
    }

    public IReadOnlyList<HandleView> Handles { get; }

    public TwinView View() => new(
        twin.Time.TotalSeconds,
        twin.Handles.ToDictionary(
            handle => handle.Variable.Name,
            handle => new SettingView(units[handle.Variable.Name].FromSi(handle.Value), handle.HeldBy)));

    /// <summary>Takes an object of values by name, and answers with the reason for each that was refused.</summary>
    public Task<IResult> WriteAsync(HttpRequest request) => PageJson.WriteAsync<Dictionary<string, double>>(
        request,
        """an object of numbers by name, such as {"Simulation.Speed": 10}""",
        values => WriteAsync(values, request.HttpContext.RequestAborted));

    private async Task<IEnumerable<string>> WriteAsync(Dictionary<string, double> values, CancellationToken cancellation)
    {
        if (values.Keys.FirstOrDefault(name => !units.ContainsKey(name)) is { } unknown)
        {
            string? nearest = Wording.Nearest(unknown, units.Keys);
            throw new BadInputException($"{Wording.Quote(unknown)} is no handle of this twin; the nearest is {nearest}.");
        }

        var writes = values.Select(pair => (pair.Key, units[pair.Key].ToSi(pair.Value)));
        var outcomes = await twin.WriteAsync([.. writes], cancellation);
        var refusals = values.Zip(outcomes, (pair, outcome) => outcome.IsDone ? null : OutOfRange(pair.Key, pair.Value) ?? outcome.Reason);
        return refusals.OfType<string>().Distinct();
    }

    // An instrument's error is in the unit of its reading.
    private static DisplayUnit? InstrumentUnit(Catalogue catalogue, Variable fault)
    {
        string target = fault.Name[Faults.Prefix.Length..fault.Name.LastIndexOf('.')];
        return catalogue.Instruments.FirstOrDefault(tag => tag.Name == target) is { } tag ? catalogue[tag.Variable].Difference : null;
    }

    // The twin would give the range in SI, which is not what was typed.
    private string? OutOfRange(string name, double value)
    {
        var (variable, unit) = (twin.Handles.First(handle => handle.Variable.Name == name).Variable, units[name]);
        var (least, most) = (unit.FromSi(variable.Minimum), unit.FromSi(variable.Maximum));
        return value < least || value > most
            ? Invariant($"{name} must be from {least:0.###} to {most:0.###} {unit.Symbol}").TrimEnd() + "."
            : null;
    }
}

/// <param name="Suggested">A fault's size to begin with; NaN for a switch.</param>
internal sealed record HandleView(
    string Name, string Kind, string Description, string Unit, int Decimals, bool IsDiscrete, double Suggested);

/// <param name="Time">Simulated seconds.</param>
internal sealed record TwinView(double Time, IReadOnlyDictionary<string, SettingView> Settings);

internal sealed record SettingView(double Value, string? HeldBy);
