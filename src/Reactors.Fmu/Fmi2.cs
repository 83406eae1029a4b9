using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Reactors.Plant;
using static Reactors.Fmu.Component;

namespace Reactors.Fmu;

/// <summary>The C functions of FMI 2.0 for co-simulation. A pointer that is only passed on is an <c>nint</c>.</summary>
internal static unsafe class Fmi2
{
    private const int CoSimulation = 1;

    // Values of fmi2StatusKind.
    private const int LastSuccessfulTime = 2, Terminated = 3;

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetTypesPlatform")]
    public static byte* GetTypesPlatform() => Constant("default"u8);

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetVersion")]
    public static byte* GetVersion() => Constant("2.0"u8);

    // There are only errors and warnings, and those are always logged.
    [UnmanagedCallersOnly(EntryPoint = "fmi2SetDebugLogging")]
    public static Outcome SetDebugLogging(nint c, int loggingOn, nuint count, nint categories) => Call(c, _ => { });

    [UnmanagedCallersOnly(EntryPoint = "fmi2Instantiate")]
    public static nint Instantiate(nint name, int type, nint guid, nint location, Callbacks* callbacks, int visible, int loggingOn) =>
        Create(
            callbacks is null ? default : *callbacks,
            Marshal.PtrToStringUTF8(name) ?? "",
            type == CoSimulation,
            Marshal.PtrToStringUTF8(guid) ?? "",
            Marshal.PtrToStringUTF8(location));

    [UnmanagedCallersOnly(EntryPoint = "fmi2FreeInstance")]
    public static void FreeInstance(nint c) => Free(c);

    [UnmanagedCallersOnly(EntryPoint = "fmi2SetupExperiment")]
    public static Outcome SetupExperiment(nint c, int hasTolerance, double tolerance, double start, int hasStop, double stop) =>
        Call(c, instance => instance.SetUp(start, hasStop != 0 ? stop : double.PositiveInfinity));

    [UnmanagedCallersOnly(EntryPoint = "fmi2EnterInitializationMode")]
    public static Outcome EnterInitializationMode(nint c) => Call(c, instance => instance.DemandInitialising());

    [UnmanagedCallersOnly(EntryPoint = "fmi2ExitInitializationMode")]
    public static Outcome ExitInitializationMode(nint c) => Call(c, instance => instance.EndInitialisation());

    [UnmanagedCallersOnly(EntryPoint = "fmi2Terminate")]
    public static Outcome Terminate(nint c) => Call(c, instance => instance.Terminate());

    [UnmanagedCallersOnly(EntryPoint = "fmi2Reset")]
    public static Outcome Reset(nint c) => Call(c, instance => instance.Reset());

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetReal")]
    public static Outcome GetReal(nint c, nint references, nuint count, nint values) =>
        Call(c, new Reals(references, count, values), static (self, reals) => self.Instance.Get(reals.References, reals.Values));

    [UnmanagedCallersOnly(EntryPoint = "fmi2SetReal")]
    public static Outcome SetReal(nint c, nint references, nuint count, nint values) =>
        Call(c, new Reals(references, count, values), static (self, reals) => self.Instance.Set(reals.References, reals.Values));

    [UnmanagedCallersOnly(EntryPoint = "fmi2DoStep")]
    public static Outcome DoStep(nint c, double time, double size, int noEarlierState) =>
        Call(c, (time, size), static (self, step) => self.Instance.Step(step.time, step.size));

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetFMUstate")]
    public static Outcome GetState(nint c, nint state) => Call(c, state, static (self, state) =>
    {
        ref nint handle = ref At<nint>(state, 1)[0];
        if (handle == 0)
        {
            handle = self.Keep(self.Instance.Save());
        }
        else
        {
            self.Instance.Save(StateOf(handle));
        }
    });

    [UnmanagedCallersOnly(EntryPoint = "fmi2SetFMUstate")]
    public static Outcome SetState(nint c, nint state) => Call(c, instance => instance.Restore(StateOf(state)));

    [UnmanagedCallersOnly(EntryPoint = "fmi2FreeFMUstate")]
    public static Outcome FreeState(nint c, nint* state) => Call(c, _ =>
    {
        if (state is not null)
        {
            Component.FreeState(*state);
            *state = 0;
        }
    });

    [UnmanagedCallersOnly(EntryPoint = "fmi2SerializedFMUstateSize")]
    public static Outcome SerializedStateSize(nint c, nint state, nint size) =>
        Call(c, instance => At<nint>(size, 1)[0] = instance.Serialiser.Pack(StateOf(state)).Length);

    [UnmanagedCallersOnly(EntryPoint = "fmi2SerializeFMUstate")]
    public static Outcome SerializeState(nint c, nint state, nint bytes, nuint size) => Call(c, instance =>
    {
        byte[] packed = instance.Serialiser.Pack(StateOf(state));
        if (!packed.AsSpan().TryCopyTo(At<byte>(bytes, size)))
        {
            throw new BadInputException($"The state needs {packed.Length} bytes, and there is room for {size}.");
        }
    });

    [UnmanagedCallersOnly(EntryPoint = "fmi2DeSerializeFMUstate")]
    public static Outcome DeserializeState(nint c, nint bytes, nuint size, nint state) => Call(
        c, state, (self, state) => At<nint>(state, 1)[0] = self.Keep(self.Instance.Serialiser.Unpack(At<byte>(bytes, size))));

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetRealStatus")]
    public static Outcome GetRealStatus(nint c, int kind, nint value) =>
        kind == LastSuccessfulTime ? Call(c, instance => At<double>(value, 1)[0] = instance.Time) : Outcome.Discard;

    // The plant never asks to end a run.
    [UnmanagedCallersOnly(EntryPoint = "fmi2GetBooleanStatus")]
    public static Outcome GetBooleanStatus(nint c, int kind, nint value) =>
        kind == Terminated ? Call(c, _ => At<int>(value, 1)[0] = 0) : Outcome.Discard;

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetStatus")]
    public static Outcome GetStatus(nint c, int kind, nint value) => Outcome.Discard;

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetIntegerStatus")]
    public static Outcome GetIntegerStatus(nint c, int kind, nint value) => Outcome.Discard;

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetStringStatus")]
    public static Outcome GetStringStatus(nint c, int kind, nint value) => Outcome.Discard;

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetInteger")]
    public static Outcome GetInteger(nint c, nint references, nuint count, nint values) => OnlyReals(c, count);

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetBoolean")]
    public static Outcome GetBoolean(nint c, nint references, nuint count, nint values) => OnlyReals(c, count);

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetString")]
    public static Outcome GetString(nint c, nint references, nuint count, nint values) => OnlyReals(c, count);

    [UnmanagedCallersOnly(EntryPoint = "fmi2SetInteger")]
    public static Outcome SetInteger(nint c, nint references, nuint count, nint values) => OnlyReals(c, count);

    [UnmanagedCallersOnly(EntryPoint = "fmi2SetBoolean")]
    public static Outcome SetBoolean(nint c, nint references, nuint count, nint values) => OnlyReals(c, count);

    [UnmanagedCallersOnly(EntryPoint = "fmi2SetString")]
    public static Outcome SetString(nint c, nint references, nuint count, nint values) => OnlyReals(c, count);

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetDirectionalDerivative")]
    public static Outcome GetDirectionalDerivative(
        nint c, nint unknowns, nuint unknownCount, nint knowns, nuint knownCount, nint seed, nint result) =>
        Refuse(c, "This FMU gives no directional derivatives. See reactors linearize.");

    [UnmanagedCallersOnly(EntryPoint = "fmi2SetRealInputDerivatives")]
    public static Outcome SetRealInputDerivatives(nint c, nint references, nuint count, nint orders, nint values) =>
        Refuse(c, "This FMU holds its inputs through a step, and takes no derivatives of them.");

    [UnmanagedCallersOnly(EntryPoint = "fmi2GetRealOutputDerivatives")]
    public static Outcome GetRealOutputDerivatives(nint c, nint references, nuint count, nint orders, nint values) =>
        Refuse(c, "This FMU gives no derivatives of its outputs.");

    [UnmanagedCallersOnly(EntryPoint = "fmi2CancelStep")]
    public static Outcome CancelStep(nint c) => Refuse(c, "No step is pending: a step of this FMU has ended when its call returns.");

    private static Outcome OnlyReals(nint c, nuint count) =>
        count == 0 ? Call(c, _ => { }) : Refuse(c, "Every variable of this FMU is a Real.");

    private static Outcome Refuse(nint c, string reason) => Call(c, _ => throw new BadInputException(reason));

    // A UTF-8 literal lies in the library's own data, and has a zero after it.
    private static byte* Constant(ReadOnlySpan<byte> literal) =>
        (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(literal));

    private static Span<T> At<T>(nint pointer, nuint count)
        where T : unmanaged =>
        pointer != 0 || count == 0
            ? new((void*)pointer, checked((int)count))
            : throw new BadInputException("An argument is a null pointer.");

    // The calls of every step pass their arguments on as values, since a closure would allocate.
    private readonly struct Reals(nint references, nuint count, nint values)
    {
        public Span<uint> References => At<uint>(references, count);

        public Span<double> Values => At<double>(values, count);
    }
}
