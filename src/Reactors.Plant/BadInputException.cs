namespace Reactors.Plant;

/// <summary>
/// The user's file or argument is wrong: exit code 2. The message names the file, field and value, and what would be right.
/// </summary>
internal sealed class BadInputException(string message) : Exception(message);

/// <summary>A job with sound input could not be done: exit code 1. The message names the cause and its mend.</summary>
internal sealed class JobFailedException(string message, Exception? cause = null) : Exception(message, cause);
