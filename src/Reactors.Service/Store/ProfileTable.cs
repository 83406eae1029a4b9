using System.Runtime.InteropServices;
using Reactors.Model.Beds;
using Reactors.Thermo;

namespace Reactors.Service.Store;

/// <summary>A bed's profile as it was stored: for each strip, the <see cref="ProfileTable.Fields"/> in SI.</summary>
/// <param name="Time">Unix milliseconds, those of its scan.</param>
internal sealed record StoredProfile(long Time, string Bed, float[][] Strips);

/// <summary>Writes and reads the table of profiles.</summary>
internal static class ProfileTable
{
    // Spelled out because their order is part of the stored format.
    private static readonly Species[] Gases =
        [Species.CO, Species.H2O, Species.CO2, Species.H2, Species.N2, Species.CH4, Species.Ar, Species.O2, Species.H2S];

    public static IReadOnlyList<string> Fields { get; } =
        ["Depth", "Temperature", "CatalystTemperature", "Pressure", "Activity", .. Gases.Select(gas => gas.ToString())];

    public static void Write(Database database, long time, BedProfile profile)
    {
        float[] numbers = [.. profile.Points.SelectMany(ValuesOf).Select(value => (float)value)];
        database.Execute(
            "INSERT OR REPLACE INTO profiles VALUES ($1, $2, $3)",
            time, profile.Bed, MemoryMarshal.AsBytes(numbers.AsSpan()).ToArray());
    }

    /// <summary>The profiles with <paramref name="from"/> ≤ time &lt; <paramref name="to"/>, oldest first.</summary>
    public static IEnumerable<StoredProfile> Read(Database database, long from, long to)
    {
        foreach (var row in database.Rows(
            "SELECT time, bed, points FROM profiles WHERE time >= $1 AND time < $2 ORDER BY time", from, to))
        {
            float[] numbers = MemoryMarshal.Cast<byte, float>(row.GetFieldValue<byte[]>(2).AsSpan()).ToArray();
            yield return numbers.Length % Fields.Count == 0
                ? new(row.GetInt64(0), row.GetString(1), [.. numbers.Chunk(Fields.Count)])
                : throw new InvalidDataException("a profile is cut short");
        }
    }

    private static double[] ValuesOf(ProfilePoint point) =>
    [
        point.Depth, point.Temperature, point.CatalystTemperature, point.Pressure, point.Activity,
        .. Gases.Select(gas => point.Composition[gas]),
    ];
}
