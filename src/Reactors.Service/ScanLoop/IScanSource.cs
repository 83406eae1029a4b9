namespace Reactors.Service.ScanLoop;

/// <summary>What makes a host's results: the soft sensor, or a twin. It posts them to the <see cref="ResultFeed"/>.</summary>
internal interface IScanSource
{
    /// <summary>
    /// How long a result stays live without a next one. After that the service counts as hung, and shows no number.
    /// </summary>
    TimeSpan MaxSilence { get; }

    /// <summary>Runs until it is cancelled. The host stops when it returns, and fails with what it throws.</summary>
    Task RunAsync(CancellationToken cancellation);
}
