namespace SafePath.Importing;

/// <summary>Gives one line to each thing that is said of a file, however many of its items it is said of.</summary>
internal sealed class WarningList
{
    private const int MostNamed = 8;

    private readonly OrderedDictionary<(Place Where, string Text), List<string>> _labels = [];
    private readonly HashSet<(Place, string)> _seen = [];

    public void Add(FormattableString text) => Add(new Place(string.Empty), text);

    public void Add(Place place, FormattableString text)
    {
        (Place, string Text) key = (place with { Label = string.Empty }, FormattableString.Invariant(text));
        if (_seen.Add((place, key.Text)))
        {
            _labels.TryAdd(key, []);
            _labels[key].Add(place.Label);
        }
    }

    public List<string> Lines() =>
        [.. _labels.Select(entry => entry.Key.Where.Source.Length == 0 ? entry.Key.Text : Line(entry.Key, entry.Value))];

    private static string Line((Place Where, string Text) key, List<string> labels)
    {
        string more = labels.Count > MostNamed ? $" and {labels.Count - MostNamed} more" : string.Empty;
        string kind = labels.Count > 1 ? key.Where.Kind + "s" : key.Where.Kind;
        return $"{key.Where with { Kind = kind, Label = string.Join(", ", labels.Take(MostNamed)) + more }}: {key.Text}";
    }
}
