using Reactors.Model;
using Reactors.Model.Beds;
using Reactors.Model.Kinetics;
using Reactors.Thermo;

// The libraries work in SI: K, Pa, mol/s and m.
var gas = new Composition((Species.CO, 0.12), (Species.H2O, 0.33), (Species.CO2, 0.05), (Species.H2, 0.5));
var feed = new FeedSpec { Temperature = 623.15, Pressure = 28e5, Flow = 1500, Composition = gas };
var bed = new BedSpec { Name = "HTS", Diameter = 4, Length = 4.5, Catalyst = Catalyst.FeCr, PelletRadius = 3e-3, Activity = 0.5 };

var train = new Train(new(feed, [bed]));
train.Settle();
Console.WriteLine($"Steady: {train["HTS.Conversion"]:P1} of the CO is converted, and the hotspot is {train["HTS.Hotspot"]:F1} K.");
Console.WriteLine($"The shift constant there is {ShiftReaction.EquilibriumConstant(train["HTS.Hotspot"]):F2}.");

// A colder feed first makes the bed hotter: more CO reaches catalyst that is still warm.
train["Feed.Temperature"] -= 15;
while (train.Time < 1800)
{
    train.Advance(300);
    Console.WriteLine($"{train.Time / 60,3} min: {train["HTS.Hotspot"]:F1} K");
}
