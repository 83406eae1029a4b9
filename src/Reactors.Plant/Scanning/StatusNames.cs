namespace Reactors.Plant.Scanning;

/// <summary>The statuses in the words of NAMUR NE 107.</summary>
internal static class StatusNames
{
    /// <summary>Each code with its name: "0 normal, 1 failure, ...".</summary>
    public static string Legend { get; } = string.Join(", ", Enum.GetValues<Status>().Select(status => $"{(int)status} {status.Name()}"));

    public static string Name(this Status status) => status switch
    {
        Status.Normal => "normal",
        Status.Failure => "failure",
        Status.FunctionCheck => "function check",
        Status.OutOfSpecification => "out of specification",
        Status.MaintenanceRequired => "maintenance required",
        _ => throw new ArgumentOutOfRangeException(nameof(status)),
    };
}
