using Reactors.Model;
using Reactors.Plant;

namespace Reactors.Cli.Frame;

internal static class ExitCode
{
    public const int Success = 0;
    public const int JobFailed = 1;
    public const int BadInput = 2;

    /// <summary>The code and the message with which an exception ends a command.</summary>
    public static (int Code, string Message) Of(Exception exception) => exception switch
    {
        BadInputException or InvalidInputException => (BadInput, exception.Message),
        JobFailedException or ModelException or IOException or UnauthorizedAccessException => (JobFailed, exception.Message),
        OperationCanceledException => (JobFailed, "Stopped before the job was done."),
        AggregateException { InnerException: { } first } => Of(first),
        _ => (JobFailed, $"{exception.Message} ({exception.GetType().Name}: this is a fault in Reactors. Please report it.)"),
    };
}
