namespace Reactors.Plant;

/// <summary>What to write for a gas that is not among the species. The nearest spelling would mislead: He is nothing like H2.</summary>
internal static class SpeciesHint
{
    private static readonly (string Names, string Advice)[] Hints =
    [
        ("He helium Ne neon Kr Xe", "add it to Ar, which is as inert and has the same heat capacity"),
        ("NH3 ammonia HCN", "the model has no nitrogen compounds, so add it to N2, which passes through a bed unchanged"),
        ("COS CS2 SO2 CH3SH S sulfur sulphur", "add it to H2S, which stands for all sulphur"),
        ("CH3OH CH4O MeOH methanol", "the model has no methanol, so leave a trace out"),
        ("HCl Cl Cl2 chloride", "the model has no chlorides, so leave it out; what they do shows as a lower activity"),
        ("C2H4 C2H2 C2 ethane ethylene", "count it as C2H6"),
        ("C3H6 C3 propane propylene", "count it as C3H8"),
        ("C4H8 C4 iC4 nC4 iC4H10 nC4H10 butane isobutane", "count it as C4H10, which stands for both butanes"),
        ("C5H12 iC5H12 nC5H12 C5 iC5 nC5 C5+ C6H14 C6 C6+ pentane hexane", "count it as C4H10, the heaviest species"),
        ("C1 methane", "write CH4"),
        ("steam water", "write H2O"),
        ("hydrogen", "write H2"),
        ("nitrogen", "write N2"),
        ("oxygen", "write O2"),
        ("argon", "write Ar"),
    ];

    /// <returns>Null if the name is no gas that is known here.</returns>
    public static string? For(string name) =>
        Array.Find(Hints, hint => hint.Names.Split(' ').Contains(name.Replace("-", ""), StringComparer.OrdinalIgnoreCase)).Advice;
}
