using System.Globalization;
using System.Text.RegularExpressions;

namespace Reactors.Cli.Tests;

public partial class ValidateCommandTests
{
    [Fact]
    public async Task It_meets_every_target_and_writes_the_page_that_the_manual_holds()
    {
        using var folder = new ScratchFolder();

        string output = (await CommandLine.Run("validate", "--out", folder.Root)).Succeeded();

        Assert.Contains("Row 8, conversion", output);
        Assert.Equal(8, output.Split("±3.5: met").Length - 1);
        Assert.DoesNotContain("MISSED", output);
        Assert.Equal(Plots(Repository.PathOf("docs")), Plots(folder.Root));
        string[] kept = File.ReadAllLines(Repository.PathOf("docs", "validation.md"));
        string[] fresh = File.ReadAllLines(folder.PathOf("validation.md"));
        Assert.Equal(kept.Length, fresh.Length);
        Assert.All(kept.Zip(fresh), lines => Assert.True(
            AreAlike(
                lines.First, lines.Second), $"Run `reactors validate --out docs`: '{lines.First}' is now '{lines.Second}'."));

        static IEnumerable<string?> Plots(string root) =>
            Directory.GetFiles(Path.Combine(root, "validation")).Select(Path.GetFileName).Order();
    }

    // Another processor may round a last digit the other way.
    private static bool AreAlike(string kept, string fresh) =>
        Number().Replace(kept, "#") == Number().Replace(fresh, "#")
        && Number().Matches(kept).Zip(Number().Matches(fresh)).All(pair =>
            Math.Abs(Value(pair.First) - Value(pair.Second)) <= 2.5 * Math.Pow(10, -pair.First.Groups["decimals"].Length));

    private static double Value(Match number) => double.Parse(number.Value, CultureInfo.InvariantCulture);

    [GeneratedRegex(@"[-+]?\d+(\.(?<decimals>\d+))?")]
    private static partial Regex Number();
}
