namespace Reactors.Model.Beds;

/// <summary>The gas temperature through all the layers of a bed, in K, at depths in m from its top.</summary>
internal sealed class BedTemperatures(BedLayer[] layers)
{
    public (double Temperature, double Depth) Hotspot
    {
        get
        {
            (double Temperature, double Depth) hottest = default;
            foreach (var layer in layers)
            {
                var (temperature, depth) = layer.Temperatures.Hotspot;
                if (temperature > hottest.Temperature - TemperatureProfile.Tie)
                {
                    hottest = (Math.Max(temperature, hottest.Temperature), layer.Top + depth);
                }
            }

            return hottest;
        }
    }

    public double Coldest
    {
        get
        {
            double coldest = double.PositiveInfinity;
            foreach (var layer in layers)
            {
                coldest = Math.Min(coldest, layer.Temperatures.Coldest);
            }

            return coldest;
        }
    }

    /// <summary>Between two layers, it is what leaves the upper one.</summary>
    public double At(double depth)
    {
        int i = layers.Length - 1;
        while (i > 0 && depth <= layers[i].Top * (1 + 1e-9))
        {
            i--;
        }

        return layers[i].Temperatures.At(depth - layers[i].Top);
    }
}
