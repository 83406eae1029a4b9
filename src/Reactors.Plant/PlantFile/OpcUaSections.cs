using Reactors.OpcUa.Channel;
using Reactors.OpcUa.Security;
using Reactors.Plant.Description;
using Reactors.Plant.Json;

namespace Reactors.Plant.PlantFile;

/// <summary><c>opcUa</c> and <c>server</c>.</summary>
internal static class OpcUaSections
{
    private const int MaxEntries = 100;

    public static OpcUaSettings Client(Field field)
    {
        var client = field.Section(
            "endpoint", "namespace", "security", "mode", "user", "password", "userCertificate", "userPrivateKey",
            "certificate", "privateKey", "trust", "timeout", "acceptUncertain", "allowClearTextPassword");
        var settings =
            new OpcUaSettings(Url(client.Required("endpoint", "\"opc.tcp://127.0.0.1:4840\"")), client["namespace"]?.Text());
        var (user, password) = client.Login();
        if (user is not null)
        {
            client.Refuse("is a second login; give it or \"user\", not both", "userCertificate");
        }

        return settings with
        {
            Security = client["security"] is { } security ? Policy(security) : null,
            Mode = Mode(client),
            User = user,
            Password = password,
            UserCertificate = client.Certificate("userCertificate", "userPrivateKey"),
            Certificate = client.Certificate(),
            Trust = Trust(client),
            Timeout = client["timeout"]?.Duration(0.05, 600) ?? settings.Timeout,
            AcceptUncertain = client["acceptUncertain"]?.Flag() ?? false,
            AllowClearTextPassword = client["allowClearTextPassword"]?.Flag() ?? false,
        };
    }

    public static ServerSettings Server(Field field)
    {
        var server = field.Section("url", "security", "mode", "users", "certificate", "privateKey", "trust", "allowInsecure");
        return new(Url(server.Required("url", "\"opc.tcp://127.0.0.1:4841\"")))
        {
            Security = [.. server["security"]?.OneOrMore(MaxEntries).Select(Policy).Distinct() ?? []],
            Mode = Mode(server),
            Users = server["users"] is { } users ? Users(users) : [],
            Certificate = server.Certificate(),
            Trust = Trust(server),
            AllowInsecure = server["allowInsecure"]?.Flag() ?? false,
        };
    }

    private static List<ServerUser> Users(Field field)
    {
        List<ServerUser> users = [];
        foreach (var user in field.Items(MaxEntries).Select(item => item.Section("name", "password", "certificate", "canWrite")))
        {
            var name = user.Required("name", "\"operator\"");
            if (users.Exists(other => other.Name == name.Text()))
            {
                throw name.Wrong("another user has that name");
            }

            users.Add(user["password"] is null && user["certificate"] is null
                ? throw user.Field.Error("needs a \"password\" or a \"certificate\"")
                : new(
                    name.Text(), user["password"]?.Secret(), user["certificate"]?.FilePath(), user["canWrite"]?.Flag() ?? false));
        }

        return users;
    }

    private static string Url(Field field) => EndpointUrl.TryParse(field.Address()) is null
        ? throw field.Wrong("write an address like \"opc.tcp://127.0.0.1:4840\"")
        : field.Text();

    private static string Policy(Field field) =>
        field.Choice([.. SecurityPolicy.All.Select(policy => (policy.Name, policy.Name))]);

    private static string? Mode(Section section) => section["mode"]?.Choice(("SignAndEncrypt", "SignAndEncrypt"), ("Sign", "Sign"));

    public static List<string> Trust(Section section) =>
        [.. section["trust"]?.OneOrMore(MaxEntries).Select(path => path.FilePath()) ?? []];
}
