using Reactors.Plant.Scanning;

namespace Reactors.Service.Tags;

/// <summary>The state of the link to the plant.</summary>
/// <param name="Problem">Why there is no connection, with the mend; null while there is one.</param>
/// <param name="Security">Such as "Basic256Sha256 SignAndEncrypt"; null before the first connection.</param>
/// <param name="ClockSkew">The server's clock less ours.</param>
internal sealed record LinkHealth(
    string Endpoint, string? Problem, int Reconnects = 0, string? Security = null, TimeSpan? ClockSkew = null);

/// <summary>A value for the output at a position of the plant file's list, in its tag's unit.</summary>
internal readonly record struct OutputValue(int Output, double Value);

/// <summary>
/// The plant's tags, as the service sees them. An implementation keeps itself connected. Each call ends within the link's
/// timeout, and reports trouble for each tag rather than by throwing.
/// </summary>
internal interface IPlantTags : IAsyncDisposable
{
    LinkHealth Health { get; }

    /// <summary>Completes when the first attempt to connect has ended, either way.</summary>
    Task FirstAttempt { get; }

    /// <summary>Reads the instruments, then their companions, then the clock if the plant has one. A manual tag is idle.</summary>
    Task<TagReading[]> ReadAsync(CancellationToken cancellation);

    /// <summary>
    /// Writes in the given order, each in its tag's own data type. Only the plant file's outputs can be addressed.
    /// </summary>
    /// <returns>
    /// For each value null, or why its tag refused it. A lost link is no refusal: <see cref="Health"/> shows that.
    /// </returns>
    Task<string?[]> WriteAsync(IReadOnlyList<OutputValue> values, CancellationToken cancellation);
}
