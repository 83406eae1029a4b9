using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.Data.Sqlite;
using Reactors.Model.Beds;
using Reactors.Thermo;

namespace Reactors.Service.Store;

/// <summary>A bed's profile as it was stored: for each strip, its fields in SI.</summary>
/// <param name="Time">Unix milliseconds, those of its scan.</param>
internal sealed record StoredProfile(long Time, string Bed, IReadOnlyList<string> Fields, float[][] Strips)
{
    // Each profile is stored with these names, so a later release may add to them.
    private static readonly (string Name, Func<ProfilePoint, double> Of)[] Parts =
    [
        ("Depth", point => point.Depth),
        ("Temperature", point => point.Temperature),
        ("CatalystTemperature", point => point.CatalystTemperature),
        ("Pressure", point => point.Pressure),
        ("Activity", point => point.Activity),
        ("Activity.Sigma", point => point.ActivitySigma),
        .. Enum.GetValues<Species>().Select(gas => (gas.ToString(), (Func<ProfilePoint, double>)(point => point.Composition[gas]))),
    ];

    private static readonly string[] PartNames = [.. Parts.Select(part => part.Name)];

    /// <summary>A field along the bed; NaN for one that this profile did not have.</summary>
    public double[] this[string field] => Fields.ToList().IndexOf(field) is var index && index >= 0
        ? [.. Strips.Select(strip => (double)strip[index])]
        : [.. Strips.Select(_ => double.NaN)];

    public static StoredProfile Of(long time, BedProfile profile) =>
        new(time, profile.Bed, PartNames, [.. profile.Points.Select(point => Array.ConvertAll(Parts, part => (float)part.Of(point)))]);
}

/// <summary>Writes and reads the table of profiles. Another table says which fields they have had since when.</summary>
internal static class ProfileTable
{
    private const string FieldsAt = "SELECT names FROM profile_fields WHERE since <= $1 ORDER BY since DESC LIMIT 1";

    // Version 1 named no fields, and stored these as plain single-precision numbers.
    private static readonly string[] FirstFields =
        ["Depth", "Temperature", "CatalystTemperature", "Pressure", "Activity", "CO", "H2O", "CO2", "H2", "N2", "CH4", "Ar", "O2", "H2S"];

    /// <summary>Profiles are to be written in the order of time.</summary>
    public static void Write(Database database, StoredProfile profile)
    {
        string names = JsonSerializer.Serialize(profile.Fields);
        if (!names.Equals(database.Scalar(FieldsAt, profile.Time) as string, StringComparison.Ordinal))
        {
            database.Execute("INSERT OR REPLACE INTO profile_fields VALUES ($1, $2)", profile.Time, names);
        }

        byte[] packed = PackedColumns.Pack(profile.Strips.Length, profile.Fields.Count, (strip, field) => profile.Strips[strip][field]);
        database.Execute("INSERT OR REPLACE INTO profiles VALUES ($1, $2, $3)", profile.Time, profile.Bed, packed);
    }

    /// <summary>The profiles with <paramref name="from"/> ≤ time &lt; <paramref name="to"/>, oldest first.</summary>
    public static IEnumerable<StoredProfile> Read(Database database, long from, long to) => database.Rows(
        "profile",
        row => Decode(database, row),
        "SELECT time, bed, points FROM profiles WHERE time >= $1 AND time < $2 ORDER BY time",
        from, to);

    private static StoredProfile Decode(Database database, SqliteDataReader row)
    {
        long time = row.GetInt64(0);
        byte[] bytes = row.GetFieldValue<byte[]>(2);
        if (database.Scalar(FieldsAt, time) is not { } names)
        {
            return bytes.Length % (FirstFields.Length * sizeof(float)) == 0
                ? new(time, row.GetString(1), FirstFields, [.. MemoryMarshal.Cast<byte, float>(bytes).ToArray().Chunk(FirstFields.Length)])
                : throw new InvalidDataException("it is cut short");
        }

        string[] fields = LayoutTable.Parse<string[]>(names);
        var packed = new PackedColumns(bytes, fields.Length);
        return new(time, row.GetString(1), fields, [.. Enumerable.Range(0, packed.Rows).Select(Strip)]);

        float[] Strip(int strip) => [.. fields.Select((_, field) => (float)packed[field][strip])];
    }
}
