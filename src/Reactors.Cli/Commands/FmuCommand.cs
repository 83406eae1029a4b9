using System.CommandLine;
using System.Runtime.InteropServices;
using Reactors.Cli.Frame;
using Reactors.Fmu.Packing;
using Reactors.Plant;
using Reactors.Plant.Json;

namespace Reactors.Cli.Commands;

internal sealed class FmuCommand : ICommand
{
    private const string NoLibrary =
        "This build of Reactors lacks the FMU's native library. To get it, install a C linker (gcc or clang; on Windows, Visual Studio's "
        + "C++ tools), and run \"dotnet publish src/Reactors.Cli -c Release\" in a checkout, on the platform that is to run the FMU. "
        + "Then use the program that this publishes.";

    private readonly Option<string> output = new("--out") { Description = "The file to write.", HelpName = "FILE.fmu", Required = true };

    public Command Create(Terminal terminal)
    {
        var command = new Command("fmu", "Writes the simulated plant as an FMI 2.0 co-simulation unit.") { output };
        var simulation = new SimulationOptions(command, terminal, hasSnapshots: false);
        command.SetAction(parsed =>
        {
            var setup = simulation.Read(parsed);
            string runtime = RuntimeInformation.RuntimeIdentifier, path = parsed.GetRequiredValue(output);
            var libraries = Library.In(Path.Combine(AppContext.BaseDirectory, "fmu"), runtime);
            if (libraries is [])
            {
                throw new JobFailedException(NoLibrary);
            }

            var scenario = setup.ScenarioPath is { } story ? PlantSource.Read(story) : null;
            var resources = Resources.Of(setup.Source, scenario, setup.Simulator.Step);
            using var file = setup.CreateOutput(path);
            file.Commit(writer => FmuFile.Write(writer.BaseStream, setup.Plant.Name, resources, libraries));
            terminal.Out.WriteLine($"Wrote {path}. It runs on {string.Join(", ", libraries.Select(library => library.Runtime))}.");
        });
        return command;
    }
}
