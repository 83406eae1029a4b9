namespace Reactors.Model;

/// <summary>The model has no answer for its inputs. The message says why, in words for an engineer.</summary>
public class ModelException(string message) : Exception(message);

/// <summary>The inputs themselves are wrong, such as fractions that do not sum to one, or oxygen into a shift bed.</summary>
public sealed class InvalidInputException(string message) : ModelException(message);
