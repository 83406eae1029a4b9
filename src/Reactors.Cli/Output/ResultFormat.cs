using Reactors.Plant.Files;

namespace Reactors.Cli.Output;

/// <summary>How the user wants a table of results written.</summary>
/// <param name="Zone">Null for UTC.</param>
internal sealed record ResultFormat(char Separator = ',', char DecimalMark = '.', TimeZoneInfo? Zone = null)
{
    /// <summary>A workbook if the file's name says so, and otherwise CSV.</summary>
    public ITableWriter WriterOf(string path, Stream stream) => OutputFile.IsWorkbook(path)
        ? new WorkbookWriter(stream, Zone)
        : new CsvWriter(stream) { Separator = Separator, DecimalMark = DecimalMark, Zone = Zone };
}
