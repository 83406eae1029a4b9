using Reactors.Plant.Description;
using Reactors.Plant.Scanning;
using Reactors.Service.Influx;

namespace Reactors.Service.Commissioning;

/// <summary>Whether InfluxDB will take the plant's scans. It writes no point.</summary>
internal static class InfluxCheck
{
    // Beside its fields, the table has the time and the plant's name.
    private const int OtherColumns = 2;

    private static readonly (int Columns, string Edition)[] ColumnLimits =
        [(200, "InfluxDB Cloud Serverless"), (250, "Cloud Dedicated by default"), (500, "InfluxDB 3 Core")];

    public static async Task<IEnumerable<Finding>> RunAsync(PlantSpec plant, TimeProvider time, CancellationToken cancellation)
    {
        if (plant.Influx is not { } settings)
        {
            return [];
        }

        using var writer = new InfluxWriter(plant, time);
        var result = await writer.ProbeAsync(cancellation);
        var link = result.Failure switch
        {
            null => Finding.Fine($"InfluxDB at {writer.Server} takes writes to \"{settings.Bucket}\"."),

            // A login that may write can seldom create, and only trying would tell.
            { IsNoDatabase: true } when settings is { Version: 1, User: null, Token: null, RetentionPolicy: null } =>
                Finding.Note($"InfluxDB at {writer.Server} has no database \"{settings.Bucket}\" yet; run will create it."),
            _ => Finding.Problem(result.Problem!),
        };
        return [link, .. CheckColumns(SensorVariables.Of(plant).Count(variable => settings.Sends(variable.Name)) + OtherColumns)];
    }

    private static IEnumerable<Finding> CheckColumns(int columns)
    {
        var passed = ColumnLimits.Where(limit => columns > limit.Columns).Select(limit => $"{limit.Columns} on {limit.Edition}").ToList();
        if (passed.Count > 0)
        {
            yield return Finding.Note(
                $"The measurement \"reactor\" will have {columns} columns. The limit is {string.Join(", ", passed)}; " +
                "InfluxDB 1 and 2 have none. To send fewer, list them in influx.variables, " +
                "as in [\"Heartbeat\", \"*.Hotspot*\", \"*.Conversion*\", \"*.Activity\", \"*.Outlet.Dry.CO\"].");
        }
    }
}
