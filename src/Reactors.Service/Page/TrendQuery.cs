using System.Globalization;
using Microsoft.AspNetCore.Http;
using Reactors.Plant;

namespace Reactors.Service.Page;

/// <summary>What a trend or a download asks for: <c>?name=A&amp;name=B&amp;from=T&amp;to=T</c>, with times in Unix seconds.</summary>
internal sealed record TrendQuery(IReadOnlyList<string> Names, DateTimeOffset From, DateTimeOffset To)
{
    private const int MaxNames = 64;

    /// <exception cref="BadInputException">It asks for something else.</exception>
    public static TrendQuery Parse(IQueryCollection query, Catalogue catalogue)
    {
        string[] names = [.. query["name"].OfType<string>().Distinct()];
        if (names.Length is 0 or > MaxNames)
        {
            throw new BadInputException($"Give from 1 to {MaxNames} variables, each as name=Plant.Conversion.");
        }

        if (names.FirstOrDefault(name => !catalogue.Has(name)) is { } unknown)
        {
            string? nearest = Wording.Nearest(unknown, catalogue.Variables.Select(variable => variable.Name));
            throw new BadInputException($"name is {Wording.Quote(unknown)}, which is no variable of this plant; the nearest is {nearest}.");
        }

        var (from, to) = (Time(query, "from"), Time(query, "to"));
        return from < to ? new(names, from, to) : throw new BadInputException("from must be earlier than to.");
    }

    public static DateTimeOffset Time(IQueryCollection query, string key) =>
        double.TryParse(query[key], CultureInfo.InvariantCulture, out double seconds) && PageJson.TimeOf(seconds) is { } time
            ? time
            : throw new BadInputException($"{key} is {Wording.Quote(query[key].ToString())}; give Unix seconds, such as 1767225600.");
}
