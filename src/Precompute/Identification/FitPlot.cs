using System.Globalization;
using System.Text;
using SafePath.Core.Frames;

namespace SafePath.Precompute.Identification;

/// <summary>Draws measured against modelled acceleration, and their difference against the profile's limit.</summary>
internal static class FitPlot
{
    private const int Left = 50;
    private const int Width = 930;
    private const int PanelHeight = 150;
    private const int MostPoints = 3000;
    private const string Measured = "#0b62b0";
    private const string Modelled = "#d55e00";

    public static string Svg(IdentifiedProfile fit)
    {
        List<TracePoint> trace = fit.Residuals.Trace;
        var profile = fit.Profile;
        var svg = new StringBuilder("""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 710" font-family="sans-serif" font-size="13">
            <title>Measured and modelled acceleration</title>
            <rect width="1000" height="710" fill="white"/>

            """);
        void Add(FormattableString element) => svg.AppendLine(element.ToString(CultureInfo.InvariantCulture));
        void Text(double x, double y, FormattableString text, string anchor = "start", string colour = "black") =>
            Add($"<text x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{FormattableString.Invariant(text)}</text>");
        double X(double timeS) => Left + (Width * timeS / trace[^1].TimeS);

        void Panel(int top, string title, double limit, params (string Name, string Colour, Func<TracePoint, double> Value)[] lines)
        {
            double range = Math.Ceiling(Math.Max(limit, lines.Max(line => trace.Max(point => Math.Abs(line.Value(point))))) + 0.01);
            double Y(double value) => top + (PanelHeight / 2.0 * (1 - (value / range)));
            Text(Left, top - 8, $"{title}");
            foreach (double level in (double[])[-range, 0, range])
            {
                Add($"<path d=\"M{Left} {Y(level):0.#}h{Width}\" stroke=\"#ccc\"/>");
                Text(Left - 6, Y(level) + 4, $"{level}", "end");
            }

            if (limit > 0)
            {
                Add($"<path d=\"M{Left} {Y(limit):0.#}h{Width}M{Left} {Y(-limit):0.#}h{Width}\" stroke=\"black\" stroke-dasharray=\"5\"/>");
            }

            foreach (var (index, (name, colour, value)) in lines.Index())
            {
                // A long flight is thinned, keeping its peaks.
                var points = trace.Chunk(1 + (trace.Count / MostPoints)).Select(chunk => chunk.MaxBy(point => Math.Abs(value(point))))
                    .Select(point => FormattableString.Invariant($"{X(point.TimeS):0.#},{Y(value(point)):0.#}"));
                Add($"<polyline fill=\"none\" stroke=\"{colour}\" points=\"{string.Join(' ', points)}\"/>");
                Text(Left + Width - (90 * (lines.Length - 1 - index)), top - 8, $"{name}", "end", colour);
            }
        }

        static Enu Miss(TracePoint point) => point.MeasuredMps2 - point.ModelledMps2;
        Text(Left, 24, $"Lag {profile.LagS} s, delay {profile.DelayS} s, drag {profile.DragPerS} /s: {fit.Explained:0.0%} explained");
        Panel(
            70, "East acceleration, m/s²", 0,
            ("measured", Measured, p => p.MeasuredMps2.East), ("model", Modelled, p => p.ModelledMps2.East));
        Panel(
            270, "North acceleration, m/s²", 0,
            ("measured", Measured, p => p.MeasuredMps2.North), ("model", Modelled, p => p.ModelledMps2.North));
        Panel(
            470, "Measured minus model, m/s². Dashed: modelErrorMps2", profile.ModelErrorMps2,
            ("east", "#007a5a", p => Miss(p).East), ("north", "#8b4a9e", p => Miss(p).North));
        for (int tick = 0, stepS = 10 * (1 + (int)(trace[^1].TimeS / 120)); tick <= trace[^1].TimeS; tick += stepS)
        {
            Text(X(tick), 640, $"{tick} s", "middle");
        }

        Text(Left, 670, $"Accelerations are means over {Response.WindowS} s. Not measured, but assumed:");
        Text(Left, 690, $"{string.Join(", ", fit.NotMeasured.Select(item => item.Key.Split('.')[0]).Distinct())}");
        return svg.AppendLine("</svg>").ToString();
    }
}
