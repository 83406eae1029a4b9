namespace Reactors.OpcUa.Types;

/// <summary>
/// The one way in which this assembly reports a failure. The message is fit to show to a user and never holds a secret.
/// <see cref="StatusCode.BadConfigurationError"/> means that the options or the files that they name are wrong.
/// </summary>
internal sealed class OpcUaException(StatusCode status, string message, Exception? cause = null) : Exception(message, cause)
{
    private const int MaxQuoteLength = 200;

    public OpcUaException(StatusCode status)
        : this(status, status.Name)
    {
    }

    public StatusCode Status { get; } = status;

    /// <summary>No OPC UA server has answered at all, as opposed to one that has and then refused.</summary>
    public bool IsUnreachable { get; init; }

    public static OpcUaException Configuration(string message, Exception? cause = null) =>
        new(StatusCode.BadConfigurationError, message, cause);

    /// <summary>Makes a peer's text safe for a log or a terminal: short, and on one line.</summary>
    public static string Quote(string text) =>
        string.Concat(text.Take(MaxQuoteLength).Select(letter => char.IsControl(letter) ? ' ' : letter));
}
