namespace Reactors.OpcUa.Types;

internal readonly record struct QualifiedName(ushort NamespaceIndex, string Name)
{
    public override string ToString() => Name;
}

/// <summary>Text for people. We speak one language, so the locale is dropped.</summary>
internal readonly record struct LocalizedText(string Text)
{
    public override string ToString() => Text;
}
