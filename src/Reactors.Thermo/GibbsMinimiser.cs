using static System.FormattableString;

namespace Reactors.Thermo;

/// <summary>Finds the least Gibbs energy at a temperature and pressure, by the method of element potentials.</summary>
/// <remarks>
/// At the minimum, ln n_j = Σ_k ν_kj λ_k - g_j, where g_j = μ°_j/RT + ln(φ_j P/(n P°)), and each balance
/// Σ_j ν_kj n_j = b_k holds. For fixed g this is the top of a concave function of λ, so closing one balance after another
/// cannot diverge. The balances are written in the most abundant species rather than in elements: that makes them nearly
/// independent, and gives a trace a balance of its own, where rounding in the main species cannot swamp it.
/// </remarks>
internal sealed class GibbsMinimiser(Species[] products, Species[] inerts, PengRobinson? realGas)
{
    private const int SpeciesCount = Composition.SpeciesCount;
    private const int Balances = 6;
    private const int NoComponent = -1;
    private const int MaxSweeps = 20_000;
    private const int MaxBalanceSteps = 50;
    private const int SweepsBeforeDamping = 200;
    private const double Tolerance = 1e-12;
    private const double Absent = double.NegativeInfinity;

    // ν_kj: how much of balance k's component one mole of species j holds.
    private readonly double[,] formula = new double[Balances, SpeciesCount];
    private readonly int[] components = new int[Balances];
    private readonly double[] logMoles = new double[SpeciesCount];

    // ln(φ_j/n), the part of g_j that depends on the answer.
    private readonly double[] mixtureTerms = new double[SpeciesCount];
    private Composition feed;

    /// <summary>Whether heavy hydrocarbons are among the products also of a feed that has none.</summary>
    public bool MakesHeavySpecies { get; init; }

    /// <summary>The moles that one mole of feed, given as mole fractions, turns into.</summary>
    public Composition Minimise(in Composition fractions, double temperature, double pressure)
    {
        // An inert keeps its atoms to itself, and only dilutes the rest.
        feed = fractions;
        Composition diluent = default;
        foreach (var species in inerts)
        {
            (feed, diluent) = (feed.With(species, 0), diluent.With(species, fractions[species]));
        }

        Start(temperature, pressure);
        for (int sweep = 0; sweep < MaxSweeps; sweep++)
        {
            double change = 0;
            for (int k = 0; k < Balances; k++)
            {
                ChooseComponent(k);
                change = Math.Max(change, Close(k));
            }

            // Until the atoms roughly balance, the moles say nothing of the mixture.
            if (change < 0.1)
            {
                double damping = 1.0 / (1 + sweep / SweepsBeforeDamping);
                var moles = Moles() + diluent;
                if (Math.Max(change, UpdateMixtureTerms(moles, temperature, pressure, damping)) < Tolerance)
                {
                    return moles;
                }
            }
        }

        throw new EquilibriumException(Invariant($"No equilibrium was found for {feed} at {temperature:G6} K and {pressure:G6} Pa."));
    }

    private void Start(double temperature, double pressure)
    {
        for (int j = 0; j < SpeciesCount; j++)
        {
            var atoms = ((Species)j).Data().Atoms;
            ReadOnlySpan<double> counts = [atoms.Sulfur, atoms.Argon, atoms.Nitrogen, atoms.Carbon, atoms.Hydrogen, atoms.Oxygen];
            for (int k = 0; k < Balances; k++)
            {
                formula[k, j] = counts[k];
            }
        }

        Array.Fill(components, NoComponent);
        Array.Fill(logMoles, Absent);
        Array.Clear(mixtureTerms);
        foreach (var species in products)
        {
            logMoles[(int)species] = -species.GibbsEnergy(temperature) / (IdealGas.GasConstant * temperature)
                - Math.Log(pressure / IdealGas.StandardPressure);
        }

        if (!MakesHeavySpecies && !feed.HasHeavySpecies)
        {
            logMoles.AsSpan(Composition.LightCount).Fill(Absent);
        }

        // Closing the elements' balances first rules out the species of absent elements.
        for (int k = 0; k < Balances; k++)
        {
            Close(k);
        }
    }

    // Rewrites the balances, by Gauss-Jordan elimination, so that the most abundant species of balance k is in no other.
    private void ChooseComponent(int k)
    {
        int best = components[k];
        for (int j = 0; j < SpeciesCount; j++)
        {
            // The margin keeps two equally abundant species from taking turns.
            if (formula[k, j] != 0 && logMoles[j] > (best == NoComponent ? Absent : logMoles[best] + 0.1))
            {
                best = j;
            }
        }

        if (best == components[k])
        {
            return;
        }

        components[k] = best;
        double pivot = formula[k, best];
        for (int j = 0; j < SpeciesCount; j++)
        {
            formula[k, j] /= pivot;
        }

        for (int other = 0; other < Balances; other++)
        {
            double share = other == k ? 0 : formula[other, best];
            for (int j = 0; j < SpeciesCount; j++)
            {
                // Every entry is a ratio of small whole numbers, so a tiny one is a rounded zero.
                double entry = formula[other, j] - share * formula[k, j];
                formula[other, j] = Math.Abs(entry) < 1e-9 ? 0 : entry;
            }
        }
    }

    // Moves λ_k until balance k holds, and returns how far it was out. Newton's method on the logarithms of the
    // balance's two sides crosses a hundred decades in one step.
    private double Close(int k)
    {
        double fed = Fed(k);
        double firstError = 0;
        for (int step = 0; step < MaxBalanceSteps; step++)
        {
            var (held, heldSlope) = Side(k, 1, -fed);
            var (owed, owedSlope) = Side(k, -1, fed);
            if (held == Absent || owed == Absent)
            {
                return fed == 0 ? RuleOut(k) : throw new EquilibriumException(
                    $"No mixture of {string.Join(", ", products)} holds the atoms of the feed {feed}.");
            }

            double error = held - owed;
            for (int j = 0; j < SpeciesCount; j++)
            {
                logMoles[j] -= formula[k, j] * error / (heldSlope + owedSlope);
            }

            firstError = step == 0 ? Math.Abs(error) : firstError;
            if (Math.Abs(error) < 0.01)
            {
                break;
            }
        }

        return firstError;
    }

    // b_k. A feed that is stoichiometric but for rounding counts as stoichiometric.
    private double Fed(int k)
    {
        double net = 0;
        double gross = 0;
        for (int j = 0; j < SpeciesCount; j++)
        {
            net += formula[k, j] * feed[(Species)j];
            gross += Math.Abs(formula[k, j]) * feed[(Species)j];
        }

        return Math.Abs(net) < 1e-14 * gross ? 0 : net;
    }

    // The logarithm of the sum of a balance's terms of one sign, and the size of its derivative by λ_k.
    private (double Log, double Slope) Side(int k, int sign, double constant)
    {
        double logConstant = constant > 0 ? Math.Log(constant) : Absent;
        double largest = logConstant;
        for (int j = 0; j < SpeciesCount; j++)
        {
            largest = sign * formula[k, j] > 0 ? Math.Max(largest, logMoles[j]) : largest;
        }

        if (largest == Absent)
        {
            return (Absent, 0);
        }

        double sum = Math.Exp(logConstant - largest);
        double slope = 0;
        for (int j = 0; j < SpeciesCount; j++)
        {
            if (sign * formula[k, j] is > 0 and var count)
            {
                double term = count * Math.Exp(logMoles[j] - largest);
                sum += term;
                slope += count * term;
            }
        }

        return (largest + Math.Log(sum), slope / sum);
    }

    // Terms of one sign that add up to nothing are each nothing: pure CO can make no CO2 without leaving carbon over.
    private double RuleOut(int k)
    {
        double change = 0;
        for (int j = 0; j < SpeciesCount; j++)
        {
            if (formula[k, j] != 0 && logMoles[j] != Absent)
            {
                logMoles[j] = Absent;
                change = 1;
            }
        }

        return change;
    }

    private double UpdateMixtureTerms(in Composition moles, double temperature, double pressure, double damping)
    {
        var logFugacity = realGas?.LogFugacityCoefficients(moles.Normalized(), temperature, pressure) ?? default;
        double logTotal = Math.Log(moles.Total);
        double largest = 0;
        for (int j = 0; j < SpeciesCount; j++)
        {
            double change = logFugacity[(Species)j] - logTotal - mixtureTerms[j];
            mixtureTerms[j] += damping * change;
            logMoles[j] -= damping * change;
            largest = Math.Max(largest, Math.Abs(change) / (1 + Math.Abs(logMoles[j])));
        }

        return largest;
    }

    private Composition Moles()
    {
        PerSpecies<double> moles = default;
        for (int j = 0; j < SpeciesCount; j++)
        {
            moles[j] = Math.Exp(logMoles[j]);
        }

        return new(moles);
    }
}
