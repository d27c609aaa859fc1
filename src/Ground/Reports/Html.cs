using System.Globalization;
using System.Net;

namespace SafePath.Ground.Reports;

/// <summary>Markup. Whatever is interpolated into it is escaped, unless it is markup already.</summary>
internal readonly record struct Html(string Markup)
{
    public static Html Empty => new(string.Empty);

    public static Html Of(FormattableString template) =>
        new(string.Format(CultureInfo.InvariantCulture, template.Format, [.. template.GetArguments().Select(Escape)]));

    public static Html Join(IEnumerable<Html> parts) => new(string.Join('\n', parts.Select(part => part.Markup)));

    /// <summary>One entry of a legend.</summary>
    public static Html Key(string kind, string text) => Of($"""<span><i class="key-{kind}"></i>{text}</span> """);

    public Html If(bool shown) => shown ? this : Empty;

    private static object Escape(object? value) => value switch
    {
        Html html => html.Markup,
        int or double => value,
        _ => WebUtility.HtmlEncode(Convert.ToString(value, CultureInfo.InvariantCulture)) ?? string.Empty,
    };
}
