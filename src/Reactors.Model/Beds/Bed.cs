namespace Reactors.Model.Beds;

// The solver's place: the members that other layers build against.
internal sealed class Bed(BedSpec spec) : Unit(spec.Name)
{
    public BedSpec Spec => spec;

    public double Conversion => throw new NotImplementedException(Name);

    public BedProfile Profile() => throw new NotImplementedException(Name);

    public override IEnumerable<Signal> Signals() => [];

    public override void Settle(in GasStream inlet) => throw new NotImplementedException();

    public override GasStream Advance(in GasStream inlet, double seconds) => throw new NotImplementedException();

    public override GasStream Outlet(in GasStream inlet) => throw new NotImplementedException();

    public override void Persist(ref StateArchive archive)
    {
    }
}
