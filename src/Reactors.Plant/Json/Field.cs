using System.Text.Json;
using Reactors.Model;
using Reactors.Plant.Description;
using Reactors.Plant.Files;
using Reactors.Plant.Measures;

namespace Reactors.Plant.Json;

/// <summary>
/// One value of a plant file. Each way to read it checks it, and an error names the file, the field and the value.
/// </summary>
internal sealed class Field(PlantSource source, JsonItem item, string path)
{
    private const int MaxTextLength = 4096;

    /// <summary>Such as <c>units[0].catalyst.radius</c>.</summary>
    public string Path => path;

    public string Key => item.Key;

    public bool IsObject => item.Kind == JsonValueKind.Object;

    public bool IsNull => item.Kind == JsonValueKind.Null;

    public bool IsBareNumber => Measure.Split(item.Text) is (not "", "");

    public PlantSource Source => source;

    private string Name => path.Length > 0 ? path : "the file";

    private string Place => item.Origin is { } origin ? $"{source.Path}, {origin.Source}" : $"{source.Path}, line {item.Line}";

    private string Shown => item.Kind switch
    {
        JsonValueKind.Object => "an object",
        JsonValueKind.Array => item.Children.Count == 0 ? "an empty list" : "a list",
        JsonValueKind.String => Wording.Quote(item.Text),
        _ => Wording.Printable(item.Text),
    };

    /// <summary>An error that shows the value, and then what would be right.</summary>
    public BadInputException Wrong(string advice) => Error($"is {Shown}: {advice}");

    /// <summary>An error that goes on from the field's name, without its value.</summary>
    public BadInputException Error(string predicate) => new($"{Place}: {Name} {predicate}.");

    /// <summary>Warns of a value that is allowed but probably not meant. It shows the value, and then the reason.</summary>
    public void Doubt(string reason) => source.Warn?.Invoke(path, $"{Place}: {Name} {(IsObject ? "" : $"is {Shown}: ")}{reason}.");

    /// <summary>An object with no other keys than these.</summary>
    public Section Section(params string[] keys) => new(this, keys);

    public bool HasKey(string key) => item.HasKey(key);

    /// <summary>The members of an object whose keys the user chooses.</summary>
    public IReadOnlyList<Field> Members(int most = int.MaxValue) => IsObject
        ? [.. Limited(most).Select(member => new Field(source, member, $"{path}.{Wording.Printable(member.Key)}".TrimStart('.')))]
        : throw Wrong("it must be an object, between { and }");

    public IReadOnlyList<Field> Items(int most) => item.Kind == JsonValueKind.Array
        ? [.. Limited(most).Select((child, i) => new Field(source, child, $"{path}[{i}]"))]
        : throw Wrong("it must be a list, between [ and ]");

    /// <summary>The items of a list, where one item may also stand without brackets.</summary>
    public IReadOnlyList<Field> OneOrMore(int most) => item.Kind == JsonValueKind.Array ? Items(most) : [this];

    /// <summary>Each number, text and literal within it, by its path and as it was written.</summary>
    public IEnumerable<KeyValuePair<string, string>> Leaves() =>
        IsObject ? Members().SelectMany(member => member.Leaves())
        : item.Kind == JsonValueKind.Array ? Items(int.MaxValue).SelectMany(child => child.Leaves())
        : IsNull ? [] : [new(path, item.Text)];

    public bool Is(string word) =>
        item.Kind == JsonValueKind.String && item.Text.Trim().Equals(word, StringComparison.OrdinalIgnoreCase);

    // An override has lost its quotes to the shell, so 4711 may be a name.
    public string Text() =>
        item.Kind != JsonValueKind.String && (item.Origin is null || item.Text == "")
            ? throw Wrong("it must be text, in double quotes")
        : string.IsNullOrWhiteSpace(item.Text) ? throw Wrong("it must not be empty")
        : item.Text.Length > MaxTextLength ? throw Wrong($"it is longer than the limit of {MaxTextLength} characters")
        : item.Text.Any(char.IsControl) ? throw Wrong(@"it holds a control character; write \\ for a backslash")
        : item.Text.Trim();

    public bool Flag(string expected = "true or false") =>
        bool.TryParse(item.Text, out bool flag) ? flag : throw Wrong($"it must be {expected}");

    /// <summary>One of some words, in any letter case.</summary>
    public T Choice<T>(params (string Word, T Value)[] choices) =>
        Array.FindIndex(choices, choice => Is(choice.Word)) is >= 0 and var index
            ? choices[index].Value
            : throw Wrong($"it must be one of {string.Join(", ", choices.Select(choice => $"\"{choice.Word}\""))}");

    public int Integer(int least, int most) =>
        Dimension.Number.Read(item.Text, out var measure) is null && measure is { Unit.Symbol: "", Value: var value }
        && double.IsInteger(value) && value >= least && value <= most
            ? (int)value
            : throw Wrong(FormattableString.Invariant($"it must be a whole number from {least} to {most}"));

    public double Number(double least = double.MinValue, double most = double.MaxValue) => Value(Dimension.Number, least, most);

    /// <summary>A value with its unit, in SI and within a range in SI.</summary>
    /// <param name="molarMass">kg/mol, where a flow may be given by mass.</param>
    public double Value(Dimension dimension, double least, double most, double molarMass = double.NaN)
    {
        if (dimension.Read(item.Text, out var measure) is { } problem)
        {
            throw Wrong(problem);
        }

        var unit = measure.Unit;
        if (unit.ByMass && !(molarMass > 0))
        {
            throw Wrong("give a molar flow here, such as kmol/h or Nm3/h");
        }

        // A bound that is typed in another unit may miss itself by a rounding error.
        double si = unit.ToSi(measure.Value, molarMass);
        double nearest = Math.Clamp(si, least, most);
        return double.IsFinite(si) && Math.Abs(si - nearest) <= 1e-12 * Math.Abs(nearest)
            ? nearest
            : throw Wrong(
                most < double.MaxValue ? $"it must be from {InUnit(least)} to {InUnit(most)}"
                : least > double.MinValue && si < least ? $"it must be at least {InUnit(least)}"
                : "it is too large");

        Measure InUnit(double bound) => new(unit.FromSi(bound, molarMass), unit);
    }

    /// <summary>A value of a variable, within its range.</summary>
    public double Value(Variable variable, double molarMass = double.NaN) =>
        Value(Dimension.Of(variable.Quantity), variable.Minimum, variable.Maximum, molarMass);

    /// <param name="least">s.</param>
    /// <param name="most">s.</param>
    public TimeSpan Duration(double least, double most) =>
        TimeSpan.FromTicks((long)Math.Round(Value(Dimension.Time, least, most) * TimeSpan.TicksPerSecond));

    public UnitOfMeasure Unit(Dimension dimension) =>
        (item.Text == "" && item.Kind != JsonValueKind.String ? null : dimension.Unit(item.Text))
            ?? throw Wrong(dimension.Advice);

    /// <summary>The variable that it names.</summary>
    /// <param name="kind">What the known ones are, such as "an input".</param>
    public Variable Variable(IEnumerable<Variable> known, string kind)
    {
        string name = Text();
        return known.FirstOrDefault(variable => variable.Name == name) ?? throw Wrong($"that is not {kind} of this plant; {Advice()}");

        string Advice() => name.Split('.') is ([Feed.Name, _] or [_, "Outlet", _, ..]) and [.., var gas] && SpeciesHint.For(gas) is { } hint
            ? $"{gas} is not a species: {hint}"
            : $"the nearest is \"{Wording.Nearest(name, known.Select(variable => variable.Name))}\"";
    }

    /// <summary>An absolute path. A relative one starts at the plant file.</summary>
    public string FilePath() => Resolve(Text());

    /// <summary>A secret by <c>env:NAME</c> or <c>file:PATH</c>. No error shows what stands here.</summary>
    public Secret Secret()
    {
        string text = item.Text;
        return (text.Any(char.IsControl) ? [] : text.Split(':', 2, StringSplitOptions.TrimEntries)) switch
        {
            ["env", { Length: > 0 } name] => new(() => source.Environment.GetValueOrDefault(name) is { Length: > 0 } value
                ? value
                : throw Error($"needs the environment variable {Wording.Printable(name)}, which is not set")),
            ["file", { Length: > 0 } file] => FromFile(Resolve(file)),
            _ when item.Origin is { IsFromEnvironment: true } && text.Length > 0 => new(() => text),
            _ => throw Error("must not hold the secret itself: write \"env:NAME\" for an environment variable, or \"file:PATH\""),
        };
    }

    private Secret FromFile(string file) => new(() =>
    {
        try
        {
            return UserFile.ReadText(file, MaxTextLength).TrimEnd('\r', '\n');
        }
        catch (BadInputException problem)
        {
            throw Error($"needs {problem.Message.TrimEnd('.')}");
        }
    });

    private string Resolve(string relative) =>
        System.IO.Path.GetFullPath(relative, System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(source.Path))!);

    private IReadOnlyList<JsonItem> Limited(int most) =>
        item.Children.Count <= most ? item.Children : throw Error($"has {item.Children.Count} entries; the limit is {most}");
}
