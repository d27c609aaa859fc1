using SafePath.Core;

namespace SafePath.Importing;

/// <summary>A file, or a part of one such as item 7, as messages name it.</summary>
internal readonly record struct Place(string Source, string Kind = "", string Label = "")
{
    public Place Part(string kind, int number) => new(Source, kind, $"{number}");

    /// <summary>The file is damaged or breaks its own format.</summary>
    public InputException Error(FormattableString message) => new($"{this}: {FormattableString.Invariant(message)}");

    /// <summary>The file is sound, and asks for what cannot be flown.</summary>
    public RefusalException Refusal(FormattableString message) => new($"{this}: {FormattableString.Invariant(message)}");

    public override string ToString() => Kind.Length == 0 ? Source : $"{Source}: {Kind} {Label}";
}
