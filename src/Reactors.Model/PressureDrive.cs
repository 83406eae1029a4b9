using Reactors.Model.Hydraulics;

namespace Reactors.Model;

/// <summary>
/// Finds the feed's flow from the pressures: what Ergun's equation lets in, less what the beds store, must be what the valve passes.
/// That overall mass balance is solved implicitly in each step, since a bed's pressure answers within a fraction of a second.
/// </summary>
/// <remarks>
/// One unknown covers both states of the feed's check valve. Above zero it is the flow, in multiples of the design flow. Below zero
/// the feed is shut off, and it is the share by which the train's pressure stands above the feed's.
/// </remarks>
internal sealed class PressureDrive(TrainSpec spec, Valve valve, Feed feed, Unit[] units) : IStateful
{
    private const int MaxIterations = 100;
    private const double Tolerance = 1e-10;

    private readonly double designFlow = Math.Max(spec.Feed.TotalFlow, 1e-6);
    private double drive;

    public Valve Valve => valve;

    /// <summary>Alternates between the units' steady state and the flow that their friction then allows.</summary>
    public void Settle(Action settleUnits)
    {
        if (!valve.IsSized)
        {
            var design = new Train(spec with { Valve = null });
            design.Settle();
            valve.Size(design.Streams[^1]);
        }

        Impose(spec.Feed.Flow / designFlow);
        for (int round = 0; round < MaxIterations; round++)
        {
            settleUnits();
            double before = drive;
            Balance(double.PositiveInfinity);
            if (Math.Abs(drive - before) <= 100 * Tolerance)
            {
                Impose(before);
                return;
            }
        }

        throw new ModelException("No steady flow was found for these pressures.");
    }

    /// <summary>Sets the feed for a step of this length.</summary>
    public void Balance(double seconds)
    {
        // The surplus rises with the unknown. Bracket its root from the last one, then close in by the Illinois method.
        double near = drive, nearSurplus = Surplus(near, seconds), far = near, farSurplus = nearSurplus;
        for (double reach = 0.01; nearSurplus * farSurplus > 0; reach *= 4)
        {
            if (reach > 1e6 || feed.Stream.Pressure > Feed.MaxPressure)
            {
                Impose(drive);
                throw new ModelException(
                    $"{Valve.Name}: it cannot pass the steam that is fed, at any pressure. Open it, or stop the steam.");
            }

            (near, nearSurplus) = (far, farSurplus);
            far -= Math.Sign(nearSurplus) * reach;
            farSurplus = Surplus(far, seconds);
        }

        for (int i = 0; i < MaxIterations && Math.Abs(farSurplus) > Tolerance * designFlow && Math.Abs(far - near) > 1e-14; i++)
        {
            double next = far - farSurplus * (far - near) / (farSurplus - nearSurplus), surplus = Surplus(next, seconds);
            (near, nearSurplus) = surplus * farSurplus < 0 ? (far, farSurplus) : (near, nearSurplus / 2);
            (far, farSurplus) = (next, surplus);
        }

        Impose(far);
    }

    public void Persist(ref StateArchive archive)
    {
        archive.Keep("drive", ref drive);
        valve.Persist(ref archive);
    }

    private void Impose(double unknown)
    {
        drive = unknown;
        Try(unknown);
    }

    private void Try(double unknown) => feed.Drive(Math.Max(unknown, 0) * designFlow, Math.Max(-unknown, 0));

    // mol/s that would reach the valve beyond what it passes.
    private double Surplus(double unknown, double seconds)
    {
        Try(unknown);
        var stream = feed.Stream;
        double shortfall = 0;
        foreach (var unit in units)
        {
            stream = unit.Foresee(stream, seconds);
            if (stream.Pressure <= 0)
            {
                return Math.Max(stream.Flow, designFlow);
            }

            shortfall += Math.Max(-stream.Flow, 0);
            stream = stream with { Flow = Math.Max(stream.Flow, 0) };
        }

        return stream.Flow - shortfall - valve.Flow(stream);
    }
}
