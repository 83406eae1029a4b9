using Reactors.Model.Beds.Solver;
using Reactors.Thermo;
using static System.FormattableString;

namespace Reactors.Model.Beds;

/// <summary>A running fixed bed: the layers in one vessel, and its bypass. Strips and depths count from the first layer's top.</summary>
internal sealed class Bed : Unit
{
    // Mole fraction. Equilibrium leaves a trace behind a partial oxidation, which the bed passes over.
    private const double OxygenTrace = 1e-6;

    private readonly BedLayer[] layers;
    private readonly BedLayer[] layerOfStrip;
    private readonly string[] layerNames;
    private GasStream inflow, outflow;

    public Bed(BedSpec spec)
        : base(spec.Name)
    {
        spec.Check();
        Spec = spec;
        Corrections = new(spec.Strips);
        Activity = new(spec, Corrections);
        Bypass = new(spec.Bypass, Corrections);
        Support = new(Corrections);
        WallTemperature = spec.Wall?.Temperature ?? 0;
        layers = [.. spec.Places().Select(place => new BedLayer(place, Activity, Corrections))];
        layerOfStrip = [.. layers.SelectMany(layer => Enumerable.Repeat(layer, layer.Spec.Strips))];
        layerNames = [.. layers.Select((_, i) => Invariant($"layer {i}"))];
        Temperatures = new(layers);
    }

    public BedSpec Spec { get; }

    public BedCorrections Corrections { get; }

    public CatalystActivity Activity { get; }

    public BypassLine Bypass { get; }

    public Support Support { get; }

    /// <summary>From the inlet. Most beds have one.</summary>
    public IReadOnlyList<BedLayer> Layers => layers;

    public BedTemperatures Temperatures { get; }

    public SolverCounts Counts => layers.Select(layer => layer.Counts).Aggregate((sum, counts) => sum + counts);

    /// <summary>K, of a wall that does not follow the inlet.</summary>
    public double WallTemperature { get; set; }

    /// <summary>What entered when the bed was last observed.</summary>
    public GasStream Inflow => inflow;

    /// <summary>What left then, with the gas that went round.</summary>
    public GasStream Outflow => outflow;

    /// <summary>1 - CO out / CO in, by mole fractions, as analysers would show it; 0 without CO in the feed.</summary>
    public double Conversion =>
        Inflow.Composition[Species.CO] is > 1e-9 and var entering ? 1 - Outflow.Composition[Species.CO] / entering : 0;

    /// <summary>Pa.</summary>
    public double PressureDrop => layers[0].Admitted.Pressure - Outflow.Pressure;

    /// <summary>W through the wall, the mean of the last step.</summary>
    public double HeatLoss => Sum(static layer => layer.HeatLoss);

    /// <inheritdoc cref="BulkFlow.FollowsPressure"/>
    public bool FollowsPressure
    {
        get => layers[0].FollowsPressure;
        set => Array.ForEach(layers, layer => layer.FollowsPressure = value);
    }

    /// <summary>Whether <see cref="Settle"/> tries the present state as its first guess, which is several times quicker.</summary>
    public bool SettlesNearby { get; set; }

    /// <summary>K, of the hottest shell. Inert balls count only in a bed that has nothing else.</summary>
    public double CatalystHotspot
    {
        get
        {
            double hottest = 0;
            foreach (var layer in layers)
            {
                hottest = Spec.IsInert(layer.Spec) ? hottest : Math.Max(hottest, layer.CatalystHotspot);
            }

            return hottest;
        }
    }

    public override Composition Holdup => layers.Select(layer => layer.Inventory.Moles).Aggregate((sum, moles) => sum + moles);

    /// <summary>J, including the enthalpies of formation of what it holds.</summary>
    public double Energy => Sum(static layer => layer.Inventory.Energy);

    /// <summary>K.</summary>
    public double GasTemperature(int strip) => layerOfStrip[strip].GasTemperature(WithinLayer(strip));

    /// <summary>K, the mean of the pellet.</summary>
    public double CatalystTemperature(int strip) => layerOfStrip[strip].CatalystTemperature(WithinLayer(strip));

    /// <summary>Warms a strip's gas and catalyst, as an estimator's correction does.</summary>
    public void ShiftTemperature(int strip, double kelvin) => layerOfStrip[strip].ShiftTemperature(WithinLayer(strip), kelvin);

    /// <param name="logActivitySigmas">Of each strip, where the activity is an estimate.</param>
    public BedProfile Profile(double[]? logActivitySigmas = null)
    {
        var points = new ProfilePoint[Spec.Strips];
        for (int strip = 0; strip < points.Length; strip++)
        {
            points[strip] = layerOfStrip[strip].Point(WithinLayer(strip)) with
            {
                ActivitySigma = Activity[strip] * logActivitySigmas?[strip] ?? double.NaN,
            };
        }

        return new(Name, points);
    }

    public override IEnumerable<Signal> Signals() => BedReport.Signals(this);

    public override void Warn(ICollection<string> warnings) => BedReport.Warn(this, warnings);

    public override void Settle(in GasStream inlet)
    {
        RefuseOxygen(inlet);

        // Without flow any temperature is steady, so a bed that is out of service starts as its feed would leave it.
        var through = Bypass.Admit(inlet);
        var gas = through.Flow > 0 ? through : inlet;
        foreach (var layer in layers)
        {
            layer.Settle(gas, WallAround(inlet), SettlesNearby);
            gas = layer.Leaving();
            if (through.Flow <= 0)
            {
                layer.ShutIn(inlet.Pressure);
            }
        }

        Support.Temperature = gas.Temperature;
    }

    public override GasStream Advance(in GasStream inlet, double seconds)
    {
        RefuseOxygen(inlet);
        var mean = Bypass.Admit(inlet);
        foreach (var layer in layers)
        {
            mean = layer.Advance(mean, WallAround(inlet), seconds);
        }

        double latest = Corrections.SupportMoles > 0 ? layers[^1].Leaving().Temperature : mean.Temperature;
        return Bypass.Join(inlet, Support.Advance(mean, latest, seconds));
    }

    // The bed's holdup lies between inlet and outlet, so what enters now matters to the results only.
    public override GasStream Outlet(in GasStream inlet)
    {
        inflow = inlet;
        return outflow = Bypass.Join(inlet, Support.Outlet(layers[^1].Leaving()));
    }

    public override GasStream Foresee(in GasStream inlet, double seconds)
    {
        var through = Bypass.Admit(inlet);
        var gas = through;
        double uptake = 0;
        for (int i = 0; i < layers.Length && gas.Pressure > 0; i++)
        {
            var entering = gas with { Flow = Math.Max(gas.Flow, 0) };
            gas = layers[i].Foresee(entering, seconds);
            uptake += entering.Flow - gas.Flow;
        }

        return Bypass.Join(inlet, gas with { Flow = through.Flow }) with { Flow = inlet.Flow - uptake };
    }

    public override void Persist(ref StateArchive archive)
    {
        archive.Keep("inflow", ref inflow);
        archive.Keep("outflow", ref outflow);
        WallTemperature = archive.Kept("wallTemperature", WallTemperature);
        archive.Keep("activity", Activity);
        archive.Keep("corrections", Corrections);
        archive.Keep("bypass", Bypass);
        archive.Keep("support", Support);

        // The first layer's parts are the bed's own, as in the files that were stored before beds had layers.
        layers[0].Persist(ref archive);
        for (int i = 1; i < layers.Length; i++)
        {
            archive.Keep(layerNames[i], layers[i]);
        }

        for (int i = 0; archive.IsRestoring && i < layers.Length; i++)
        {
            layers[i].Admit(layers[i].Admitted, WallAround(layers[0].Admitted));
        }
    }

    private int WithinLayer(int strip) => strip - layerOfStrip[strip].FirstStrip;

    private double WallAround(in GasStream inlet) => Spec.Wall?.Temperature is null ? inlet.Temperature : WallTemperature;

    private double Sum(Func<BedLayer, double> value)
    {
        double sum = 0;
        foreach (var layer in layers)
        {
            sum += value(layer);
        }

        return sum;
    }

    private void RefuseOxygen(in GasStream inlet)
    {
        if (inlet.Composition[Species.O2] is > OxygenTrace and var oxygen)
        {
            throw new InvalidInputException(
                Invariant($"{Name}: the inlet has {oxygen * 100:G3} % O2, which would burn on a shift catalyst. ")
                + "Remove it, or put a partial oxidation first.");
        }
    }
}
