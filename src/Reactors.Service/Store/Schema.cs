using Reactors.Plant;

namespace Reactors.Service.Store;

/// <summary>The format of the store's SQLite file, and the way up from each earlier one. Times are Unix milliseconds.</summary>
internal static class Schema
{
    /// <summary>In the table of state: the soft sensor's bytes, which have a version of their own.</summary>
    public const string Checkpoint = "checkpoint";

    /// <summary>In the table of state: the time of the last scan of version 1, which promised every digit.</summary>
    public const string ExactUntil = "exactUntil";

    // "Reac", so that a file of another program is never taken for ours.
    private const int ApplicationId = 0x52656163;

    // What each version adds to the one before. A new file takes every step, so the migrations are never untried.
    private static readonly (string[] Tables, string Then)[] Steps =
    [
        ([
            "layouts (id INTEGER PRIMARY KEY, columns TEXT NOT NULL UNIQUE)",
            "scans (time INTEGER PRIMARY KEY, number INTEGER NOT NULL, layout INTEGER NOT NULL, key INTEGER NOT NULL, " +
                "packed BLOB NOT NULL)",
            "rollups (width INTEGER NOT NULL, time INTEGER NOT NULL, layout INTEGER NOT NULL, summaries BLOB NOT NULL)",
            "samples (time INTEGER NOT NULL, tag TEXT NOT NULL, value REAL NOT NULL, PRIMARY KEY (time, tag)) WITHOUT ROWID",
            "profiles (time INTEGER NOT NULL, bed TEXT NOT NULL, points BLOB NOT NULL, PRIMARY KEY (time, bed))",
            "state (name TEXT PRIMARY KEY, value NOT NULL)",
        ], $"CREATE INDEX rollups_by_time ON rollups (width, time); PRAGMA application_id = {ApplicationId}"),
        ([
            "blocks (last INTEGER PRIMARY KEY, first INTEGER NOT NULL, number INTEGER NOT NULL, layout INTEGER NOT NULL, " +
                "packed BLOB NOT NULL)",
            "profile_fields (since INTEGER PRIMARY KEY, names TEXT NOT NULL)",
            "events (id INTEGER PRIMARY KEY, time INTEGER NOT NULL, kind TEXT NOT NULL, text TEXT NOT NULL, variable TEXT, " +
                "warning INTEGER NOT NULL, UNIQUE (time, kind, text))",
        ], $"INSERT INTO state SELECT '{ExactUntil}', time FROM scans ORDER BY time DESC LIMIT 1"),
    ];

    public static int Version => Steps.Length;

    /// <summary>Brings a file up to this version, all or nothing. No step rewrites data, so a full store opens at once.</summary>
    public static void Migrate(Database database, string path)
    {
        if (database.Number("SELECT count(*) FROM sqlite_schema") == 0)
        {
            database.Execute("PRAGMA page_size = 8192; PRAGMA auto_vacuum = INCREMENTAL");
        }

        if (VersionOf(database, path) is var found && found < Version)
        {
            database.Execute("BEGIN IMMEDIATE");
            foreach (var (tables, then) in Steps[found..])
            {
                Array.ForEach(tables, table => database.Execute($"CREATE TABLE {table}"));
                database.Execute(then);
            }

            database.Execute($"PRAGMA user_version = {Version}; COMMIT");
        }
    }

    /// <summary>Lets an earlier version be read as it is: the tables that it lacks are empty ones in memory.</summary>
    public static void Adapt(Database database, string path)
    {
        foreach (string table in Steps[VersionOf(database, path)..].SelectMany(step => step.Tables))
        {
            database.Execute($"PRAGMA temp_store = MEMORY; CREATE TEMP TABLE {table}");
        }
    }

    /// <exception cref="JobFailedException">A newer release wrote the file.</exception>
    private static int VersionOf(Database database, string path)
    {
        if (database.Number("SELECT count(*) FROM sqlite_schema") == 0)
        {
            return 0;
        }

        long version = database.Number("PRAGMA user_version") ?? 0;
        if (database.Number("PRAGMA application_id") != ApplicationId || version < 1)
        {
            throw new InvalidDataException("it is not a history of this program");
        }

        return version <= Version ? (int)version : throw new JobFailedException(
            $"{path} has format version {version}, and this release reads up to {Version}. " +
            "Run the newer release, or move the file away to start a new history.");
    }
}
