using Microsoft.Extensions.Logging;

namespace Reactors.Service.Hosting;

/// <summary>Logs one line for each event: the UTC time, the level unless it is plain information, and the sentence.</summary>
internal sealed class TextLog(TextWriter writer, TimeProvider time) : ILoggerProvider, ILogger
{
    private readonly TextWriter writer = TextWriter.Synchronized(writer);

    public ILogger CreateLogger(string categoryName) => this;

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => logLevel != LogLevel.None;

    public void Log<TState>(
        LogLevel logLevel, EventId eventId, TState state, Exception? exception, Func<TState, Exception?, string> formatter)
    {
        string level = logLevel switch { >= LogLevel.Error => "error: ", LogLevel.Warning => "warning: ", _ => "" };
        string text = $"{formatter(state, exception)} {exception?.Message}".TrimEnd().ReplaceLineEndings(" ");
        try
        {
            writer.WriteLine(FormattableString.Invariant($"{time.GetUtcNow():yyyy-MM-ddTHH:mm:ssZ} {level}{text}"));
        }
        catch (IOException)
        {
            // The log is on the disk that is full. That must not stop the predictions.
        }
    }

    public void Dispose()
    {
    }
}
