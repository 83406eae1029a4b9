namespace Reactors.Service.Tags;

/// <summary>A row of a served table.</summary>
/// <param name="Name">Its node is <c>s=Name</c> in the plant's own namespace, and is browsed by the dots.</param>
internal sealed record ServedVariable(string Name, string Description)
{
    /// <summary>For a plant tag: its full node id, in place of the above. Tags are browsed in a folder of their own.</summary>
    public string? Node { get; init; }

    /// <summary>For a plant tag that is an element of the array in that node: its place.</summary>
    public int? Index { get; init; }

    /// <summary>The symbol of its unit; null or empty for a plain number.</summary>
    public string? Unit { get; init; }

    /// <summary>Of normal operation, for the scales of displays and for percent deadbands. It does not limit writes.</summary>
    public (double Low, double High)? Range { get; init; }

    public bool IsWritable { get; init; }

    /// <summary>Whether it is 0 or 1, and so also takes a Boolean.</summary>
    public bool IsSwitch { get; init; }

    /// <summary>A String; all others are Doubles.</summary>
    public bool IsText { get; init; }

    /// <summary>Null if it has no history.</summary>
    public PastValues? Past { get; init; }
}

/// <summary>A row's first values from one moment to another, and at both; backwards if the second is the earlier.</summary>
/// <exception cref="Plant.JobFailedException">They cannot be read.</exception>
internal delegate IReadOnlyList<(DateTimeOffset Time, ServedValue Value)> PastValues(DateTimeOffset from, DateTimeOffset to, int count);

internal enum Quality
{
    Good,

    /// <summary>The estimate is warming up.</summary>
    Initial,

    /// <summary>It rests on a held input, or on a model outside its range.</summary>
    Doubtful,

    /// <summary>It is the last good value of an instrument that is out.</summary>
    Held,

    /// <summary>Its instrument gives values, but is under suspicion.</summary>
    Inaccurate,

    /// <summary>There is no value.</summary>
    Failed,

    /// <summary>There is no value, because the instrument is out.</summary>
    SensorFailed,

    /// <summary>There is no value, because results have stopped coming.</summary>
    Stale,
}

/// <summary>A number that is not finite is served as <see cref="Quality.Failed"/>.</summary>
internal readonly record struct ServedValue(double Number, Quality Quality = Quality.Good, string? Text = null);

/// <summary>A client's write to a row of the table. The value may be NaN or infinite.</summary>
/// <param name="IsBesideRefusal">Whether the server itself has refused another write of the same request.</param>
internal readonly record struct VariableWrite(int Row, double Value, bool IsBesideRefusal);

internal enum WriteVerdict
{
    Done,
    OutOfRange,

    /// <summary>The value may be fine, but cannot be taken in the present state.</summary>
    InvalidState,

    /// <summary>It took longer than the client would wait, and was undone.</summary>
    TimedOut,
}

/// <summary>
/// Carries out the writes of one request and judges each. The server stores nothing: show what should be read back.
/// </summary>
internal delegate Task<IReadOnlyList<WriteVerdict>> VariableWriteHandler(
    IReadOnlyList<VariableWrite> writes, CancellationToken cancellation);

/// <summary>Serves a table of variables until it is disposed, and then tells its clients that it stops.</summary>
internal interface IVariableServer : IAsyncDisposable
{
    /// <summary>The address for clients.</summary>
    string Url { get; }

    /// <summary>The plant's own namespace, in which the variables are.</summary>
    (string Uri, int Index) Namespace { get; }

    int Sessions { get; }

    /// <summary>
    /// Replaces the whole table's values in one step, without waiting for any client. Reads show them once it returns.
    /// </summary>
    /// <param name="isStep">Whether subscribers with a queue get these values, however soon others replace them.</param>
    void Show(DateTimeOffset time, IEnumerable<ServedValue> values, bool isStep = false);
}
