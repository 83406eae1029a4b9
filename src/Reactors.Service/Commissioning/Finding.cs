using Reactors.Plant;

namespace Reactors.Service.Commissioning;

internal enum Severity
{
    Fine,

    /// <summary>It will run, but an engineer should know.</summary>
    Note,

    /// <summary>It will run, but less safely than an engineer would assume.</summary>
    Warning,

    Problem,

    /// <summary>The service would refuse to start.</summary>
    BadInput,
}

/// <summary>One thing that a check found, as sentences. A problem ends with its mend.</summary>
internal sealed record Finding(Severity Severity, string Text)
{
    public bool IsProblem => Severity >= Severity.Problem;

    public static Finding Fine(string text) => new(Severity.Fine, text);

    public static Finding Note(string text) => new(Severity.Note, text);

    public static Finding Problem(string text) => new(Severity.Problem, text);

    /// <summary>Runs a check, with what stops it as its finding, so that the other checks are still made.</summary>
    public static async Task<IEnumerable<Finding>> Of(Func<Task<IEnumerable<Finding>>> check)
    {
        try
        {
            return await check();
        }
        catch (Exception exception) when (exception is BadInputException or JobFailedException)
        {
            return [new(exception is BadInputException ? Severity.BadInput : Severity.Problem, exception.Message)];
        }
    }
}
