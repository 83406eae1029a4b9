namespace Reactors.Estimation.Unknowns;

/// <summary>
/// What a part of a checkpoint can belong to. Its name begins with one of these and a slash, and it is forgotten when the plant file
/// describes that owner differently.
/// </summary>
internal static class Owners
{
    /// <summary>The model's state, which holds for one feed, one set of units and one grid.</summary>
    public const string Train = "train";

    /// <summary>A charge of catalyst.</summary>
    public static string Bed(string name) => $"bed {name}";

    /// <summary>An instrument.</summary>
    public static string Tag(string name) => $"tag {name}";

    /// <summary>An input without a meter, for which the plant file's value stands.</summary>
    public static string Input(string variable) => $"input {variable}";
}
