namespace Reactors.Service.Influx;

/// <summary>
/// How much goes into one request, in characters before compression. It falls after any failure and grows while requests are quick,
/// so that the queue drains over a slow link as well as into a server with a limit.
/// </summary>
internal sealed class RequestSize
{
    // About two scans of two beds.
    private const int AfterOutage = 16 << 10;
    private const int Largest = 512 << 10;
    private const int MostScans = 200;
    private const double Growth = 1.5;

    // A quarter of the time that a request is given.
    private static readonly TimeSpan Quick = InfluxWriter.Timeout / 4;

    private double perScan = AfterOutage / 2;

    public int Characters { get; private set; } = Largest / 4;

    /// <summary>About how many scans fit.</summary>
    public int Scans => (int)Math.Clamp(Characters / perScan, 1, MostScans);

    public void Measured(int scans, int characters) => perScan = scans > 0 ? Math.Max(1, characters / scans) : perScan;

    public void Stored(int characters, TimeSpan took) => Characters = took < Quick
        ? (int)Math.Clamp(characters * Growth, Characters, Largest)
        : Math.Max(AfterOutage, (int)(characters * (Quick / took)));

    public void TooLarge(int characters) => Characters = characters / 2;

    public void Failed(int characters) => Characters = Math.Min(Characters, Math.Max(AfterOutage, characters / 4));
}
