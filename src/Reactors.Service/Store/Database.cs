using Microsoft.Data.Sqlite;
using Reactors.Plant;

namespace Reactors.Service.Store;

/// <summary>A row that cannot be decoded, and was passed over.</summary>
/// <param name="What">Such as "scan".</param>
/// <param name="Time">Unix milliseconds.</param>
internal readonly record struct BadRow(string What, long Time, string Reason)
{
    public override string ToString() => FormattableString.Invariant(
        $"The stored {What} of {Database.ToTime(Time):yyyy-MM-ddTHH:mm:ssZ} cannot be read ({Reason}), and is left out.");
}

/// <summary>One connection to the store's SQLite file, for one thread at a time.</summary>
internal sealed class Database : IDisposable
{
    private static readonly long Earliest = DateTimeOffset.MinValue.ToUnixTimeMilliseconds();
    private static readonly long Latest = DateTimeOffset.MaxValue.ToUnixTimeMilliseconds();

    private readonly SqliteConnection connection;
    private readonly Action<BadRow> passOver;

    // Compiling a statement takes longer than running it. One that is in use is not in here.
    private readonly Dictionary<string, SqliteCommand> prepared = [];

    private Database(string path, SqliteOpenMode mode, Action<BadRow> passOver)
    {
        this.passOver = passOver;
        Layouts = new(this);

        // Without pooling a closed file is really closed, and can be set aside.
        connection = new(
            new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false, DefaultTimeout = 2 }.ToString());
        try
        {
            connection.Open();

            // Kilobytes. The operating system caches the file already.
            Execute("PRAGMA cache_size = -256");
            if (mode == SqliteOpenMode.ReadOnly)
            {
                Schema.Adapt(this, path);
                return;
            }

            // With a write-ahead log a commit outlives a killed process without waiting for the disk, and readers never block it.
            Schema.Migrate(this, path);
            Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 16777216");
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public LayoutTable Layouts { get; }

    /// <summary>Bytes that hold data. The file also has free pages, which are used again.</summary>
    public long UsedSize => FileSize - Number("PRAGMA freelist_count")!.Value * PageSize;

    public long FileSize => Number("PRAGMA page_count")!.Value * PageSize;

    private long PageSize => field > 0 ? field : field = Number("PRAGMA page_size")!.Value;

    /// <exception cref="JobFailedException">A newer release wrote the file.</exception>
    public static Database OpenToRead(string path, Action<BadRow> passOver) => new(path, SqliteOpenMode.ReadOnly, passOver);

    /// <exception cref="JobFailedException">A newer release wrote the file.</exception>
    public static Database OpenToWrite(string path, Action<BadRow> passOver) => new(path, SqliteOpenMode.ReadWriteCreate, passOver);

    /// <summary>Whether an exception comes from the disk or the file, rather than from a fault in this program.</summary>
    public static bool IsFault(Exception exception) =>
        exception is SqliteException or IOException or UnauthorizedAccessException or InvalidDataException;

    /// <summary>Whether the file as a whole is unsound: SQLITE_CORRUPT, SQLITE_NOTADB, or another program's.</summary>
    public static bool IsDamage(Exception exception) =>
        exception is SqliteException { SqliteErrorCode: 11 or 26 } or InvalidDataException;

    public static DateTimeOffset ToTime(long milliseconds) =>
        DateTimeOffset.FromUnixTimeMilliseconds(Math.Clamp(milliseconds, Earliest, Latest));

    /// <summary>Runs a statement whose parameters are named <c>$1</c>, <c>$2</c> and so on.</summary>
    public int Execute(string sql, params ReadOnlySpan<object> arguments)
    {
        using var statement = Prepare(sql, arguments);
        return statement.Command.ExecuteNonQuery();
    }

    public object? Scalar(string sql, params ReadOnlySpan<object> arguments)
    {
        using var statement = Prepare(sql, arguments);
        return statement.Command.ExecuteScalar();
    }

    public long? Number(string sql, params ReadOnlySpan<object> arguments) => Scalar(sql, arguments) as long?;

    /// <summary>Decodes the rows of a query whose first column is a time. One that cannot be decoded is reported, and left out.</summary>
    /// <param name="what">What a row holds, such as "scan".</param>
    /// <param name="decode">Throws <see cref="InvalidDataException"/> for a row that is unsound.</param>
    public IEnumerable<T> Rows<T>(string what, Func<SqliteDataReader, T> decode, string sql, params object[] arguments)
    {
        using var statement = Prepare(sql, arguments);
        using var reader = statement.Command.ExecuteReader();
        while (reader.Read())
        {
            T item;
            try
            {
                item = decode(reader);
            }
            catch (InvalidDataException exception)
            {
                passOver(new(what, reader.GetInt64(0), exception.Message));
                continue;
            }

            yield return item;
        }
    }

    public object? GetState(string name) => Scalar("SELECT value FROM state WHERE name = $1", name);

    public void SetState(string name, object value) => Execute("INSERT OR REPLACE INTO state VALUES ($1, $2)", name, value);

    /// <summary>Undoes a transaction that is still open.</summary>
    public void Dispose() => connection.Dispose();

    private Statement Prepare(string sql, ReadOnlySpan<object> arguments)
    {
        if (!prepared.Remove(sql, out var command))
        {
            command = connection.CreateCommand();
            command.CommandText = sql;
            for (int i = 1; i <= arguments.Length; i++)
            {
                command.Parameters.Add(new SqliteParameter { ParameterName = $"${i}" });
            }
        }

        for (int i = 0; i < arguments.Length; i++)
        {
            command.Parameters[i].Value = arguments[i];
        }

        return new(command, prepared);
    }

    private readonly record struct Statement(SqliteCommand Command, Dictionary<string, SqliteCommand> Prepared) : IDisposable
    {
        public void Dispose()
        {
            if (!Prepared.TryAdd(Command.CommandText, Command))
            {
                Command.Dispose();
            }
        }
    }
}
