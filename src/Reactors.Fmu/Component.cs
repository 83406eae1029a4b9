using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;
using Reactors.Fmu.Packing;
using Reactors.Fmu.Running;
using Reactors.Model;
using Reactors.Plant;

namespace Reactors.Fmu;

/// <summary>fmi2Status.</summary>
internal enum Outcome
{
    Ok = 0,
    Warning = 1,
    Discard = 2,
    Error = 3,
}

/// <summary>
/// What an importer's pointer stands for: an instance, its states and its logger. Pointers are only numbers in a table, so one that is
/// null or was freed gives an error and no crash.
/// </summary>
internal sealed unsafe class Component
{
    private static readonly ConcurrentDictionary<nint, Component> Components = [];
    private static readonly ConcurrentDictionary<nint, (InstanceState State, Component Owner)> States = [];
    private static long lastHandle;

    private readonly Callbacks callbacks;
    private readonly byte[] name;

    private Component(Callbacks callbacks, string name) => (this.callbacks, this.name) = (callbacks, Terminated(name));

    public Instance Instance { get; private set; } = null!;

    /// <returns>Null if it has failed, and logged why.</returns>
    public static nint Create(Callbacks callbacks, string name, bool isCoSimulation, string guid, string? location)
    {
        var component = new Component(callbacks, name);
        try
        {
            var resources = isCoSimulation
                ? Resources.Read(location ?? throw new BadInputException("The importer gave no location for the FMU's resources."))
                : throw new BadInputException("This FMU is for co-simulation only.");
            component.Instance = new(resources, guid, warning => component.Log(Outcome.Warning, warning));
            nint handle = NextHandle();
            Components[handle] = component;
            return handle;
        }
        catch (Exception exception)
        {
            component.Log(Outcome.Error, Reason(exception));
            return 0;
        }
    }

    public static void Free(nint handle)
    {
        if (Components.TryRemove(handle, out var component))
        {
            foreach (var (state, _) in States.Where(entry => entry.Value.Owner == component))
            {
                FreeState(state);
            }
        }
    }

    /// <summary>No exception may reach the importer: it would end the process.</summary>
    public static Outcome Call<T>(nint handle, T arguments, Action<Component, T> call)
    {
        if (!Components.TryGetValue(handle, out var component))
        {
            return Outcome.Error;
        }

        try
        {
            call(component, arguments);
            return Outcome.Ok;
        }
        catch (Exception exception)
        {
            component.Log(Outcome.Error, Reason(exception));
            return Outcome.Error;
        }
    }

    public static Outcome Call(nint handle, Action<Instance> call) => Call(handle, call, static (self, call) => call(self.Instance));

    public static InstanceState StateOf(nint handle) =>
        States.TryGetValue(handle, out var entry) ? entry.State : throw new BadInputException("The state is null, or has been freed.");

    public static void FreeState(nint handle) => States.TryRemove(handle, out _);

    /// <returns>Its handle, which lasts no longer than this component.</returns>
    public nint Keep(InstanceState state)
    {
        nint handle = NextHandle();
        States[handle] = (state, this);
        return handle;
    }

    private static nint NextHandle() => (nint)Interlocked.Increment(ref lastHandle);

    private static byte[] Terminated(string text) => Encoding.UTF8.GetBytes(text + '\0');

    private static string Reason(Exception exception) => exception is BadInputException or JobFailedException or ModelException
        ? exception.Message
        : $"{exception.Message} ({exception.GetType().Name})";

    private void Log(Outcome outcome, string message)
    {
        if (callbacks.Logger is null)
        {
            return;
        }

        // The message is a format for printf, in which FMI also gives # a meaning.
        string format = message.Replace("%", "%%").Replace("#", "##");
        string category = outcome == Outcome.Error ? ModelDescription.ErrorCategory : ModelDescription.WarningCategory;
        fixed (byte* instanceName = name, categoryName = Terminated(category), text = Terminated(format))
        {
            callbacks.Logger(callbacks.Environment, instanceName, outcome, categoryName, text);
        }
    }
}

/// <summary>fmi2CallbackFunctions.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct Callbacks
{
    public readonly delegate* unmanaged[Cdecl]<nint, byte*, Outcome, byte*, byte*, void> Logger;
    public readonly nint AllocateMemory, FreeMemory, StepFinished, Environment;
}
