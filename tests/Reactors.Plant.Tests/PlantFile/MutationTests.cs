using System.Globalization;
using System.Text.RegularExpressions;
using Reactors.Plant.Json;
using Reactors.Plant.PlantFile;

namespace Reactors.Plant.Tests.PlantFile;

public partial class MutationTests
{
    private static readonly string[] Cases = ["every-key.json", "live.json", "aged.json"];

    private static readonly string[] Oddities =
    [
        "null", "true", "[]", "{}", "[[]]", "[null]", "0", "-1", "1e999", "1e-320", "2147483648", "0.5", "\"\"", "\" \"",
        "\"NaN\"",
        "\"1e308 MPa\"", "\"-1e308 degF\"", "\"0 m\"", "\"1e300 d\"", "\"0 s\"", "\"1 t/h\"", "\"\\ud800\"", "\"\\u0000\"",
        "\"env:\"", "\"file:\"", "\"http://[\"", "\"opc.tcp://\"", "\"ns=99999;i=1\"", "\"Feed\"", "\"a.b\"", "\"H2-H2\"",
    ];

    /// <summary>The environment variable MUTATIONS sets the count.</summary>
    [Fact]
    public void A_damaged_file_loads_or_gets_a_clean_error()
    {
        int count = int.Parse(Environment.GetEnvironmentVariable("MUTATIONS") ?? "10000", CultureInfo.InvariantCulture);
        var files = Cases.Select(name => File.ReadAllText(Repository.Case(name))).Select(text => (text, Token().Matches(text)))
            .ToList();
        int refused = 0;
        for (int seed = 0; seed < count; seed++)
        {
            var (original, tokens) = files[seed % files.Count];
            string text = Mutated(original, tokens, new(seed));
            var exception = Record.Exception(new PlantSource("plant.json", text).Load);
            if (exception is not null
                && (exception is not BadInputException || !exception.Message.StartsWith("plant.json", StringComparison.Ordinal)))
            {
                Assert.Fail($"Seed {seed}: {exception}\n{text}");
            }

            refused += exception is null ? 0 : 1;
        }

        Assert.InRange(refused, count / 2, count * 0.99);
    }

    // Most changes keep the syntax, so that they reach the checks behind it.
    private static string Mutated(string text, MatchCollection tokens, Random random)
    {
        var token = tokens[random.Next(tokens.Count)];
        var (before, after) = (text[..token.Index], text[(token.Index + token.Length)..]);
        int at = random.Next(token.Length);
        return random.Next(10) switch
        {
            0 => text[..random.Next(text.Length)],
            1 => before + token.Value.Remove(at, 1) + after,
            2 => before + token.Value.Insert(at, $"{(char)random.Next(random.Next(4) == 0 ? 0x10000 : 0x80)}") + after,
            3 => before + text[Math.Min(text.Length, token.Index + random.Next(200))..],
            < 7 => before + tokens[random.Next(tokens.Count)].Value + after,
            _ => before + Oddities[random.Next(Oddities.Length)] + after,
        };
    }

    [GeneratedRegex("""("[^"\n]*"|-?[0-9.]+|true)""")]
    private static partial Regex Token();
}
