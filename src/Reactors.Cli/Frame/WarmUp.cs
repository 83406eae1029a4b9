using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Thermo;

namespace Reactors.Cli.Frame;

/// <summary>
/// Most of a short command's time goes into compiling. So a small bed runs on another core while the arguments and the plant file
/// are read, and the solver is ready when it is needed.
/// </summary>
internal static class WarmUp
{
    public static void Start()
    {
        if (Environment.ProcessorCount > 1)
        {
            new Thread(RunSmallBed) { IsBackground = true }.Start();
        }
    }

    private static void RunSmallBed()
    {
        var feed = new FeedSpec { Temperature = 600, Pressure = 1e6, Flow = 100, Composition = Composition.Pure(Species.N2) };
        var bed = new BedSpec { Name = "Bed", Diameter = 1, Length = 1, Catalyst = Catalyst.FeCr, PelletRadius = 3e-3 };
        var train = new Train(new(feed, [bed with { Strips = 3, Shells = 1 }]));
        train.Settle();
        train.Advance(1);
        train.Read(new double[train.Variables.Count]);
    }
}
