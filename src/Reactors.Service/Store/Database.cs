using Microsoft.Data.Sqlite;
using Reactors.Plant;

namespace Reactors.Service.Store;

/// <summary>One connection to the store's SQLite file, whose format is defined here. Times are Unix milliseconds.</summary>
internal sealed class Database : IDisposable
{
    public const int Version = 1;

    // "Reac", so that a file of another program is never taken for ours.
    private const int ApplicationId = 0x52656163;

    private const string Tables = """
        CREATE TABLE layouts (id INTEGER PRIMARY KEY, columns TEXT NOT NULL UNIQUE);
        CREATE TABLE scans (
            time INTEGER PRIMARY KEY, number INTEGER NOT NULL, layout INTEGER NOT NULL, key INTEGER NOT NULL,
            packed BLOB NOT NULL);
        CREATE TABLE rollups (width INTEGER NOT NULL, time INTEGER NOT NULL, layout INTEGER NOT NULL, summaries BLOB NOT NULL);
        CREATE INDEX rollups_by_time ON rollups (width, time);
        CREATE TABLE samples (
            time INTEGER NOT NULL, tag TEXT NOT NULL, value REAL NOT NULL, PRIMARY KEY (time, tag)) WITHOUT ROWID;
        CREATE TABLE profiles (time INTEGER NOT NULL, bed TEXT NOT NULL, points BLOB NOT NULL, PRIMARY KEY (time, bed));
        CREATE TABLE state (name TEXT PRIMARY KEY, value NOT NULL);
        """;

    private readonly SqliteConnection connection;

    private Database(string path, SqliteOpenMode mode)
    {
        // Without pooling a closed file is really closed, and can be set aside.
        connection = new(
            new SqliteConnectionStringBuilder { DataSource = path, Mode = mode, Pooling = false, DefaultTimeout = 2 }.ToString());
        connection.Open();
    }

    /// <summary>Bytes that hold data. The file also has free pages, which are used again.</summary>
    public long UsedSize => FileSize - Number("PRAGMA freelist_count")!.Value * Number("PRAGMA page_size")!.Value;

    public long FileSize => Number("PRAGMA page_count")!.Value * Number("PRAGMA page_size")!.Value;

    public static Database OpenToRead(string path) => new(path, SqliteOpenMode.ReadOnly);

    /// <exception cref="JobFailedException">A newer release wrote the file.</exception>
    public static Database OpenToWrite(string path)
    {
        var database = new Database(path, SqliteOpenMode.ReadWriteCreate);
        try
        {
            database.Prepare(path);
            return database;
        }
        catch
        {
            database.Dispose();
            throw;
        }
    }

    /// <summary>Whether an exception comes from the disk or the file, rather than from a fault in this program.</summary>
    public static bool IsFault(Exception exception) =>
        exception is SqliteException or IOException or UnauthorizedAccessException or InvalidDataException;

    /// <summary>Whether the file itself is unsound: SQLITE_CORRUPT, SQLITE_NOTADB, or a row that cannot be decoded.</summary>
    public static bool IsDamage(Exception exception) =>
        exception is SqliteException { SqliteErrorCode: 11 or 26 } or InvalidDataException;

    /// <summary>Runs a statement whose parameters are named <c>$1</c>, <c>$2</c> and so on.</summary>
    public int Execute(string sql, params ReadOnlySpan<object> arguments)
    {
        using var command = Command(sql, arguments);
        return command.ExecuteNonQuery();
    }

    public object? Scalar(string sql, params ReadOnlySpan<object> arguments)
    {
        using var command = Command(sql, arguments);
        return command.ExecuteScalar();
    }

    public long? Number(string sql, params ReadOnlySpan<object> arguments) => Scalar(sql, arguments) as long?;

    /// <summary>The reader is valid until the next row is asked for.</summary>
    public IEnumerable<SqliteDataReader> Rows(string sql, params object[] arguments)
    {
        using var command = Command(sql, arguments);
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            yield return reader;
        }
    }

    public SqliteTransaction BeginTransaction() => connection.BeginTransaction();

    public object? GetState(string name) => Scalar("SELECT value FROM state WHERE name = $1", name);

    public void SetState(string name, object value) => Execute("INSERT OR REPLACE INTO state VALUES ($1, $2)", name, value);

    public void Dispose() => connection.Dispose();

    private void Prepare(string path)
    {
        if (Number("SELECT count(*) FROM sqlite_schema") == 0)
        {
            Execute("PRAGMA page_size = 8192; PRAGMA auto_vacuum = INCREMENTAL");
            using var transaction = BeginTransaction();
            Execute($"{Tables} PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Version}");
            transaction.Commit();
        }

        if (Number("PRAGMA application_id") != ApplicationId)
        {
            throw new InvalidDataException("it is not a history of this program");
        }

        if (Number("PRAGMA user_version") is > Version and var version)
        {
            throw new JobFailedException(
                $"{path} has format version {version}, and this release reads up to {Version}. " +
                "Run the newer release, or move the file away to start a new history.");
        }

        // With a write-ahead log a commit outlives a killed process without waiting for the disk, and readers never block it.
        Execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA journal_size_limit = 16777216");
    }

    private SqliteCommand Command(string sql, ReadOnlySpan<object> arguments)
    {
        var command = connection.CreateCommand();
        command.CommandText = sql;
        for (int i = 0; i < arguments.Length; i++)
        {
            command.Parameters.AddWithValue($"${i + 1}", arguments[i]);
        }

        return command;
    }
}
