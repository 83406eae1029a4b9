namespace Reactors.Plant.Files;

/// <summary>Takes a table of results cell by cell, row after row.</summary>
internal interface ITableWriter
{
    void Write(Column column);

    void Write(string text);

    void Write(DateTimeOffset time);

    void Write(TimeSpan time);

    void Write(double value);

    void EndRow();

    /// <summary>After the last row.</summary>
    void Flush();
}
