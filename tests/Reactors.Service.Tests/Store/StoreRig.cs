using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Service.Store;
using Reactors.Thermo;

namespace Reactors.Service.Tests.Store;

/// <summary>A store in a scratch folder, and made-up scans for it: scan n is at n seconds and has the heartbeat n.</summary>
internal sealed class StoreRig : IDisposable
{
    public static readonly DateTimeOffset Start = new(2026, 3, 1, 0, 0, 0, TimeSpan.Zero);
    public static readonly VariableTable Variables = Table("HTS.Hotspot", "Heartbeat");

    private readonly ScratchFolder folder = new();

    public StoreRig(Func<PlantSpec, PlantSpec>? change = null)
    {
        var plant = new PlantSpec { Name = "test", Train = null!, DataDirectory = folder.Root };
        Plant = change?.Invoke(plant) ?? plant;
        Store = Open();
    }

    public PlantSpec Plant { get; }

    public FakeTimeProvider Time { get; } = new(Start);

    public HistoryStore Store { get; private set; }

    public Journal Journal => new(Store, Time, NullLogger<Journal>.Instance);

    public string File => folder.PathOf(HistoryStore.FileName);

    public List<StoredScan> Stored => [.. Store.Reader.Scans(DateTimeOffset.MinValue, DateTimeOffset.MaxValue)];

    public static VariableTable Table(params IEnumerable<string> names) =>
        new(names.Select(name => new Variable(name, Quantity.Number, "")));

    public static DateTimeOffset At(double seconds) => Start.AddSeconds(seconds);

    public static double Hotspot(int n) => 700 + 10 * Math.Sin(n / 100.0);

    public static ScanResult Scan(int n) =>
        new() { Time = At(n), Status = Status.Normal, Variables = Variables, Values = [Hotspot(n), n] };

    public static IEnumerable<ScanResult> Scans(int first, int count) => Enumerable.Range(first, count).Select(Scan);

    public static BedProfile Profile(string bed) => new(bed,
        [new(0.5, 630, 631, 2.8e6, new((Species.CO, 0.125)), 1), new(1.5, 680.5, 682, 2.7e6, new((Species.CO, 0.0625)), 0.5)]);

    public HistoryStore Open() => new(Plant, Time, NullLogger<HistoryStore>.Instance);

    /// <summary>Changes the file of a store that is closed.</summary>
    public void Execute(string sql)
    {
        using var database = Database.OpenToWrite(File, _ => { });
        database.Execute(sql);
    }

    public void Restart(Action? meanwhile = null)
    {
        Store.Dispose();
        meanwhile?.Invoke();
        Store = Open();
    }

    public void Dispose()
    {
        Store.Dispose();
        folder.Dispose();
    }
}
