namespace Reactors.Thermo;

/// <summary>The constants of every species.</summary>
/// <remarks>
/// NASA polynomials: GRI-Mech 3.0, and NASA TM-4513 for H2S, ethane, propane and butane. Critical constants: the reference
/// equations of state. Fuller volumes: ChemSep. Viscosity and conductivity: Perry's Chemical Engineers' Handbook.
/// </remarks>
internal static class SpeciesTable
{
    public static SpeciesData Data(this Species species) => Rows[(int)species];

    private static readonly SpeciesData[] Rows =
    [
        new LightSpeciesData // CO
        {
            Atoms = new(Carbon: 1, Oxygen: 1),
            MolarMass = 28.0101e-3,
            Critical = new(Temperature: 132.86, Pressure: 3494000, AcentricFactor: 0.0497),
            FullerVolume = 18,
            Thermo = new(
                cold: new(3.57953347, -0.00061035368, 1.01681433e-6, 9.07005884e-10, -9.04424499e-13,
                    -14344.086, 3.50840928),
                hot: new(2.71518561, 0.00206252743, -9.98825771e-7, 2.30053008e-10, -2.03647716e-14,
                    -14151.8724, 7.81868772)),
            Viscosity = new(1.1127e-6, 0.5338, 94.7, 0, 68.15, 1250),
            Conductivity = new(0.00059882, 0.6863, 57.13, 501.92, 70, 1500),
        },
        new LightSpeciesData // H2O
        {
            Atoms = new(Hydrogen: 2, Oxygen: 1),
            MolarMass = 18.01528e-3,
            Critical = new(Temperature: 647.096, Pressure: 22064000, AcentricFactor: 0.3443),
            FullerVolume = 13.11,
            Thermo = new(
                cold: new(4.19864056, -0.0020364341, 6.52040211e-6, -5.48797062e-9, 1.77197817e-12,
                    -30293.7267, -0.849032208),
                hot: new(3.03399249, 0.00217691804, -1.64072518e-7, -9.7041987e-11, 1.68200992e-14,
                    -30004.2971, 4.9667701)),
            Viscosity = new(1.7096e-8, 1.1146, 0, 0, 273.16, 1073.15),
            Conductivity = new(6.2041e-6, 1.3973, 0, 0, 273.16, 1073.15),
        },
        new LightSpeciesData // CO2
        {
            Atoms = new(Carbon: 1, Oxygen: 2),
            MolarMass = 44.0095e-3,
            Critical = new(Temperature: 304.1282, Pressure: 7377300, AcentricFactor: 0.22394),
            FullerVolume = 26.9,
            Thermo = new(
                cold: new(2.35677352, 0.00898459677, -7.12356269e-6, 2.45919022e-9, -1.43699548e-13,
                    -48371.9697, 9.90105222),
                hot: new(3.85746029, 0.00441437026, -2.21481404e-6, 5.23490188e-10, -4.72084164e-14,
                    -48759.166, 2.27163806)),
            Viscosity = new(2.148e-6, 0.46, 290, 0, 194.67, 1500),
            Conductivity = new(3.69, -0.3838, 964, 1860000, 194.67, 1500),
        },
        new LightSpeciesData // H2
        {
            Atoms = new(Hydrogen: 2),
            MolarMass = 2.01588e-3,
            Critical = new(Temperature: 33.145, Pressure: 1296400, AcentricFactor: -0.219),
            FullerVolume = 6.12,
            Thermo = new(
                cold: new(2.34433112, 0.00798052075, -1.9478151e-5, 2.01572094e-8, -7.37611761e-12,
                    -917.935173, 0.683010238),
                hot: new(3.3372792, -4.94024731e-5, 4.99456778e-7, -1.79566394e-10, 2.00255376e-14,
                    -950.158922, -3.20502331)),
            Viscosity = new(1.797e-7, 0.685, -0.59, 140, 13.95, 3000),
            Conductivity = new(0.002653, 0.7452, 12, 0, 22, 1600),
        },
        new LightSpeciesData // N2
        {
            Atoms = new(Nitrogen: 2),
            MolarMass = 28.0134e-3,
            Critical = new(Temperature: 126.192, Pressure: 3395800, AcentricFactor: 0.0372),
            FullerVolume = 18.5,
            Thermo = new(
                cold: new(3.298677, 0.0014082404, -3.963222e-6, 5.641515e-9, -2.444854e-12,
                    -1020.8999, 3.950372),
                hot: new(2.92664, 0.0014879768, -5.68476e-7, 1.0097038e-10, -6.753351e-15,
                    -922.7977, 5.980528)),
            Viscosity = new(6.5592e-7, 0.6081, 54.714, 0, 63.15, 1970),
            Conductivity = new(0.00033143, 0.7722, 16.323, 373.72, 63.15, 2000),
        },
        new LightSpeciesData // CH4
        {
            Atoms = new(Carbon: 1, Hydrogen: 4),
            MolarMass = 16.04246e-3,
            Critical = new(Temperature: 190.564, Pressure: 4599200, AcentricFactor: 0.01142),
            FullerVolume = 25.14,
            Thermo = new(
                cold: new(5.14987613, -0.0136709788, 4.91800599e-5, -4.84743026e-8, 1.66693956e-11,
                    -10246.6476, -4.64130376),
                hot: new(0.074851495, 0.0133909467, -5.73285809e-6, 1.22292535e-9, -1.0181523e-13,
                    -9468.34459, 18.437318)),
            Viscosity = new(5.2546e-7, 0.59006, 105.67, 0, 90.69, 1000),
            Conductivity = new(8.3983e-6, 1.4268, -49.654, 0, 111.63, 600),
        },
        new LightSpeciesData // Ar
        {
            Atoms = new(Argon: 1),
            MolarMass = 39.948e-3,
            Critical = new(Temperature: 150.687, Pressure: 4863000, AcentricFactor: -0.00219),
            FullerVolume = 16.2,
            Thermo = new(
                cold: new(2.5, 0, 0, 0, 0,
                    -745.375, 4.366),
                hot: new(2.5, 0, 0, 0, 0,
                    -745.375, 4.366)),
            Viscosity = new(9.2121e-7, 0.60529, 83.24, 0, 83.78, 3273.1),
            Conductivity = new(0.000633, 0.6221, 70, 0, 90, 3273.1),
        },
        new LightSpeciesData // O2
        {
            Atoms = new(Oxygen: 2),
            MolarMass = 31.9988e-3,
            Critical = new(Temperature: 154.581, Pressure: 5043000, AcentricFactor: 0.0222),
            FullerVolume = 16.3,
            Thermo = new(
                cold: new(3.78245636, -0.00299673416, 9.84730201e-6, -9.68129509e-9, 3.24372837e-12,
                    -1063.94356, 3.65767573),
                hot: new(3.28253784, 0.00148308754, -7.57966669e-7, 2.09470555e-10, -2.16717794e-14,
                    -1088.45772, 5.45323129)),
            Viscosity = new(1.101e-6, 0.5634, 96.3, 0, 54.35, 1500),
            Conductivity = new(0.00044994, 0.7456, 56.699, 0, 80, 2000),
        },
        new LightSpeciesData // H2S
        {
            Atoms = new(Hydrogen: 2, Sulfur: 1),
            MolarMass = 34.08088e-3,
            Critical = new(Temperature: 373.1, Pressure: 9000000, AcentricFactor: 0.1005),
            FullerVolume = 27.52,
            Thermo = new(
                cold: new(3.9323476, -0.00050260905, 4.5928473e-6, -3.1807214e-9, 6.6497561e-13,
                    -3650.5359, 2.3157905),
                hot: new(2.7452199, 0.0040434607, -1.538451e-6, 2.7520249e-10, -1.8592095e-14,
                    -3419.9444, 8.0546745)),
            Viscosity = new(3.9314e-8, 1.0134, 0, 0, 250, 480),
            Conductivity = new(1.381e-7, 1.8379, -352.09, 46041, 212.8, 600),
        },
        new SpeciesData // C2H6
        {
            Atoms = new(Carbon: 2, Hydrogen: 6),
            MolarMass = 30.06904e-3,
            Critical = new(Temperature: 305.322, Pressure: 4872200, AcentricFactor: 0.0995),
            Thermo = new(
                cold: new(4.29142492, -0.0055015427, 5.99438288e-5, -7.08466285e-8, 2.68685771e-11,
                    -11522.2055, 2.66682316),
                hot: new(4.04666674, 0.0153538766, -5.47039321e-6, 8.77826228e-10, -5.23167305e-14,
                    -12447.3512, -0.968683607)),
        },
        new SpeciesData // C3H8
        {
            Atoms = new(Carbon: 3, Hydrogen: 8),
            MolarMass = 44.09562e-3,
            Critical = new(Temperature: 369.89, Pressure: 4251200, AcentricFactor: 0.1521),
            Thermo = new(
                cold: new(4.2110262, 0.00171599803, 7.06183472e-5, -9.19594116e-8, 3.64421372e-11,
                    -14381.2106, 5.60930491),
                hot: new(6.66789363, 0.0206120214, -7.36553027e-6, 1.18440761e-9, -7.0695321e-14,
                    -16274.8521, -13.1859503)),
        },
        new SpeciesData // C4H10
        {
            Atoms = new(Carbon: 4, Hydrogen: 10),
            MolarMass = 58.1222e-3,
            Critical = new(Temperature: 425.125, Pressure: 3796000, AcentricFactor: 0.201),
            Thermo = new(
                cold: new(6.14746806, 0.000155947389, 9.67913517e-5, -1.2548391e-7, 4.97816555e-11,
                    -17599.4402, -1.09409879),
                hot: new(9.44535834, 0.0257858073, -9.23619122e-6, 1.48632755e-9, -8.87897158e-14,
                    -20138.2165, -26.3470076)),
        },
    ];
}
