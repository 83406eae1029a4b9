using Reactors.Model;

namespace Reactors.Plant.Control;

/// <summary>A part of the simulated plant with variables of its own, which acts on the others at a fixed period: a controller.</summary>
internal interface IComponent : IStateful
{
    /// <summary>Its name in a snapshot.</summary>
    string Key { get; }

    TimeSpan Period { get; }

    /// <summary>Its variables, by their full names. Those that can be set are inputs, and get only values that they accept.</summary>
    IEnumerable<Signal> Signals();

    /// <summary>Called once, when the process's table is complete: the time to look up indices.</summary>
    void Connect(IProcess process);

    /// <summary>Called when the plant has settled, and not when a snapshot is restored.</summary>
    void Start();

    /// <summary>
    /// Called at each multiple of <see cref="Period"/>, after that instant's writes and before the plant moves on.
    /// It reads by the process's indexer, and acts by <see cref="IProcess.Drive"/>.
    /// </summary>
    void Scan();

    /// <summary>Why nobody else may set a variable now, such as "FC101 drives it in auto"; or null.</summary>
    string? Holds(int index);
}
