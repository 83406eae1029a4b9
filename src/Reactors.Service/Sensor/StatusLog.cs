using Microsoft.Extensions.Logging;
using Reactors.Plant.Scanning;

namespace Reactors.Service.Sensor;

/// <summary>
/// Logs the status when it or its reasons change, and sparingly, since a flickering input must not fill the log.
/// </summary>
internal sealed partial class StatusLog(TimeProvider time, ILogger logger)
{
    private const int LinesPerPeriod = 6;
    private static readonly TimeSpan Period = TimeSpan.FromMinutes(1);

    private ScanResult? logged;
    private long periodStart;
    private int lines;

    public void Note(ScanResult result)
    {
        if (logged is null || time.GetElapsedTime(periodStart) > Period)
        {
            (periodStart, lines) = (time.GetTimestamp(), 0);
        }

        // Reasons quote readings, which differ at every scan, so they alone earn one line in a period.
        bool isNews = result.Status != logged?.Status || (lines == 0 && !result.Reasons.SequenceEqual(logged.Reasons));
        if (isNews && lines < LinesPerPeriod)
        {
            (logged, lines) = (result, lines + 1);
            var level = result.Status is Status.Normal or Status.FunctionCheck ? LogLevel.Information : LogLevel.Warning;
            string text = string.Join(' ', [$"{result.Status.Name()}.", .. result.Reasons]);
            LogStatus(level, (int)result.Status, text);
        }
    }

    [LoggerMessage(Message = "Status {Code}: {Text}")]
    private partial void LogStatus(LogLevel level, int code, string text);
}
