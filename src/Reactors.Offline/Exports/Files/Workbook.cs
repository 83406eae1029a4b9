using System.Text;
using ExcelDataReader;
using Reactors.Plant;

namespace Reactors.Offline.Exports.Files;

/// <summary>An Excel workbook. Opening one is dear, so a reader that is done with a sheet goes on to a later one.</summary>
internal sealed class Workbook : IDisposable
{
    private readonly FileWindow bytes;
    private readonly Sheet file;
    private (IExcelDataReader Reader, int Sheet)? spare;

    public Workbook(FileWindow bytes, Sheet file)
    {
        this.bytes = bytes;
        this.file = file;
        using var reader = Borrow(0);
        do
        {
            SheetNames.Add(reader.Name ?? "");
        }
        while (Guarded(reader.NextResult));
    }

    public List<string> SheetNames { get; } = [];

    /// <summary>A reader before the first row of a sheet.</summary>
    public IExcelDataReader Borrow(int sheet)
    {
        if (spare is not var (reader, at) || at >= sheet)
        {
            Dispose();
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            (reader, at) = (Guarded(() => ExcelReaderFactory.CreateReader(bytes.Again())), 0);
        }

        spare = null;
        for (; at < sheet; at++)
        {
            Guarded(reader.NextResult);
        }

        return reader;
    }

    public void Return(IExcelDataReader reader, int sheet)
    {
        Dispose();
        spare = (reader, sheet);
    }

    /// <summary>Calls the library, which reports a damaged file by exceptions of many types.</summary>
    public T Guarded<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception exception)
        {
            throw file.Error($"this Excel workbook cannot be read ({Wording.Printable(exception.Message)}). Save it as xlsx or CSV");
        }
    }

    public void Dispose()
    {
        spare?.Reader.Dispose();
        spare = null;
    }
}
