using System.Globalization;
using Reactors.Plant;
using Reactors.Thermo;

namespace Reactors.Cli.Commands;

/// <summary>Reads options that list species, such as <c>--feed CO=1,H2O=2</c>.</summary>
internal static class SpeciesArguments
{
    private const double MaxMoles = 1e15;

    /// <summary>Such as <c>CO,H2O</c>.</summary>
    public static Species[] List(string option, string text) =>
        [.. Items(option, text).Select(name => Named(option, text, name))];

    /// <summary>Such as <c>CO=1,H2O=2</c>.</summary>
    public static Composition Moles(string option, string text)
    {
        Dictionary<Species, double> moles = [];
        foreach (var (name, amount) in Assignments(option, text, "CO=1,H2O=2.5"))
        {
            var species = Named(option, text, name);
            if (amount is < 0 or > MaxMoles || !moles.TryAdd(species, amount))
            {
                throw Wrong(option, text, $"give {species} once, with an amount from 0 to 1e15");
            }
        }

        var feed = new Composition([.. moles.Select(entry => (entry.Key, entry.Value))]);
        return feed.Total >= 1 / MaxMoles ? feed : throw Wrong(option, text, "at least one amount must be above 0");
    }

    /// <summary>Such as <c>H2O-CO2=0.19</c>.</summary>
    public static (Species, Species, double)[] Interactions(string option, string text) =>
    [
        .. Assignments(option, text, "H2O-CO2=0.19,H2O-CO=0.2").Select(entry =>
            entry.Name.Split('-', ':', '/').Select(name => Named(option, text, name)).ToArray() is [var first, var second]
            && first != second && Math.Abs(entry.Value) < 1
                ? (first, second, entry.Value)
                : throw Wrong(
                    option, text, "each k_ij joins two different species and lies between -1 and 1, as in H2O-CO2=0.19")),
    ];

    private static IEnumerable<(string Name, double Value)> Assignments(string option, string text, string example) =>
        Items(option, text).Select(item => item.Split('=') is [var name, var number]
            && double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
                ? (name, value)
                : throw Wrong(option, text, $"{Wording.Quote(item)} is not a name and a number; write it like {example}"));

    private static string[] Items(string option, string text) =>
        text.Split([',', ';'], StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) is { Length: > 0 } items
            ? items
            : throw Wrong(option, text, "name at least one species");

    private static Species Named(string option, string text, string name)
    {
        string[] names = Enum.GetNames<Species>();
        string plain = string.Concat(name.Trim().Select(letter => letter is >= '₀' and <= '₉' ? (char)(letter - '₀' + '0') : letter));
        return Array.FindIndex(names, known => known.Equals(plain, StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
            ? (Species)index
            : throw Wrong(option, text, $"{Wording.Quote(name)} is not a known species; they are {Wording.List(names)}");
    }

    private static BadInputException Wrong(string option, string text, string advice) =>
        new($"{option} is {Wording.Quote(text)}: {advice}.");
}
