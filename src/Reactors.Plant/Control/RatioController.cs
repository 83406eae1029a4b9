using Reactors.Model;
using Reactors.Plant.Description;

namespace Reactors.Plant.Control;

/// <summary>Feed-forward: output = set point × the wild flow. After a time in manual it gets there by a bias that fades.</summary>
internal sealed class RatioController(RatioSpec spec, bool hasPrimary) : Controller(spec, hasPrimary)
{
    private int[] readings = [], truths = [];
    private double bias;

    public override double Measurement => Ratio(readings);

    public override double Truth => Ratio(truths);

    public override void Connect(IProcess process)
    {
        base.Connect(process);
        readings = [.. spec.Wild.Select(factor => process.Variables.IndexOf(factor.Reading))];
        truths = [.. spec.Wild.Select(factor => process.Variables.IndexOf(factor.Truth.Name))];
    }

    public override void Persist(ref StateArchive archive)
    {
        base.Persist(ref archive);
        archive.Keep("bias", ref bias);
    }

    protected override void Resume() => bias = spec.BalanceTime > 0 ? Output - SetPoint * Product(readings) : 0;

    protected override double Act()
    {
        double output = SetPoint * Product(readings) + bias;
        bias *= Math.Exp(-Period.TotalSeconds / spec.BalanceTime);
        return Math.Clamp(output, spec.Output.Minimum, spec.Output.Maximum);
    }

    private double Ratio(int[] factors) => Product(factors) is var wild and not <= 0 ? Position / wild : 0;

    private double Product(int[] factors)
    {
        double product = 1;
        foreach (int factor in factors)
        {
            product *= Plant[factor];
        }

        return product;
    }
}
