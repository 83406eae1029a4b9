using Microsoft.Extensions.Logging;
using Reactors.Plant.Events;

namespace Reactors.Service.Store;

/// <summary>Puts each event on record: in the log at once, and through the store in InfluxDB and on the page. For any thread.</summary>
internal sealed partial class Journal(HistoryStore store, TimeProvider time, ILogger<Journal> logger)
{
    public void Record(PlantEvent happened)
    {
        store.Record(happened);
        Log(happened.IsWarning ? LogLevel.Warning : LogLevel.Information, happened.Text);
    }

    /// <summary>Records what has just happened.</summary>
    public void Record(EventKind kind, string text, bool isWarning = false) =>
        Record(new(time.GetUtcNow(), kind, text) { IsWarning = isWarning });

    [LoggerMessage(Message = "{Text}")]
    private partial void Log(LogLevel level, string text);
}
