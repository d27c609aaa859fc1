using System.CommandLine;
using System.Text.Json.Nodes;
using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Scenarios;
using SafePath.Ground.Fleet;
using SafePath.Ground.Pads;
using SafePath.Mavlink;
using static System.FormattableString;

namespace SafePath.Cli.Commands;

internal static class PadsCommand
{
    private const double AverageS = 5;
    private const double WaitS = 10;
    private const double WithinM = 50;

    public static Command Create(Terminal terminal)
    {
        var ground = new GroundOptions();
        var input = new Argument<string>("SCENARIO") { Description = "A scenario whose multicopters stand where they will take off." };
        Option<string> output = Options.Output("OUT", "The scenario to write. It may be the same file.");
        Option<double?> average = Options.Number("--average", "SECONDS", $"Average each position this long. [default: {AverageS}]", 1, 60);
        Option<double?> wait = Options.Number("--wait", "SECONDS", $"Wait this long for all to stand ready. [default: {WaitS}]", 0, 3600);
        Option<double?> within = Options.Number(
            "--within", "M", $"Refuse a vehicle that is farther from its pad in the scenario. [default: {WithinM}]", 0.1, 10_000);
        var command = new Command("pads", "Take each pad's position and altitude from the vehicle that stands on it.")
        {
            input, output, average, wait, within,
        };
        return terminal.Define(ground.AddTo(command, withKey: false), parsed =>
        {
            string path = parsed.GetRequiredValue(input), outPath = parsed.GetRequiredValue(output), text = InputFile.ReadText(path);
            Scenario scenario = ScenarioFile.Parse(text, path);
            int[] ids = [.. scenario.Vehicles.OfType<MulticopterTask>().Select(task => task.Id)];
            if (ids.Length == 0)
            {
                throw new InputException($"{path}: has no multicopter, so there is no pad to measure.");
            }

            ScenarioFile.RequireReplaceable(outPath);
            var span = TimeSpan.FromSeconds(parsed.GetValue(average) ?? AverageS);
            using GroundSession session = ground.Open(parsed, terminal, plan: null, needsKey: false);
            terminal.Progress($"Listening to {ids.Length} vehicle(s). Do not move them.");
            MeasuredPad[] measured = Survey(
                new PadSurvey(ids, span), session, span + TimeSpan.FromSeconds(parsed.GetValue(wait) ?? WaitS), terminal.Cancellation);

            var placement = new PadPlacement(scenario, measured, parsed.GetValue(within) ?? WithinM);
            AtomicFile.WriteText(outPath, PadScenario.Rewrite(text, path, placement, outPath));
            return Describe(placement, scenario.Origin.AmslM, Path.GetFullPath(outPath));
        });
    }

    private static MeasuredPad[] Survey(PadSurvey survey, GroundSession session, TimeSpan longest, CancellationToken cancellation)
    {
        session.Fleet.WantsChecks = false;
        session.Fleet.Tap = (_, frame) => survey.Handle(frame, session.Now);
        while (!survey.IsDone(session.Now) && session.Now < longest && !session.Fleet.HasNoLinkLeft)
        {
            cancellation.ThrowIfCancellationRequested();
            session.Step();
        }

        return survey.Finish(session.Now, session.Fleet.Snapshot().Faults);
    }

    private static Answer Describe(PadPlacement placement, double drawnAmslM, string path)
    {
        double groundAmslM = placement.Frame.Origin.AmslM;
        var json = new JsonObject
        {
            ["scenario"] = path,
            ["groundAmslM"] = groundAmslM,
            ["level"] = placement.IsLevel,
            ["pads"] = new JsonArray([.. placement.Pads.Select(Json)]),
            ["warnings"] = Terminal.List(placement.Warnings),
        };
        return new Answer(
            true,
            json,
            [
                .. placement.Pads.Select(Line),
                Invariant($"The level ground is now at {groundAmslM:0.0#} m above sea level; it was at {drawnAmslM:0.0#} m. ")
                    + "Heights above it are as they were.",
                .. placement.Warnings.Select(warning => $"Warning: {warning}"),
                $"Wrote {path}. Plan it, and leave the vehicles where they are.",
            ]);
    }

    private static string Line(PlacedPad pad)
    {
        var (id, (latDeg, lonDeg, amslM), acrossM, upM, fix) = pad.Measured;
        string accuracy = acrossM is null || upM is null
            ? "no accuracy"
            : Invariant($"an accuracy of {acrossM:0.0#} m, and {upM:0.0#} m in height");
        return Invariant($"Vehicle {id} stands at {latDeg:F7},{lonDeg:F7} and {amslM:0.0#} m. ")
            + Invariant($"Its pad {(pad.LandsAtHome ? "and its landing there " : string.Empty)}moved {pad.MoveM.Length:0.0#} m. ")
            + $"Its receiver {(fix == GpsFix.RtkFixed ? "has an RTK fix and " : string.Empty)}states {accuracy}.";
    }

    private static JsonObject Json(PlacedPad pad) => new()
    {
        ["id"] = pad.Task.Id,
        ["latDeg"] = Math.Round(pad.Measured.Place.LatDeg, 8),
        ["lonDeg"] = Math.Round(pad.Measured.Place.LonDeg, 8),
        ["amslM"] = Math.Round(pad.Measured.Place.AmslM, 3),
        ["movedM"] = Math.Round(pad.MoveM.Length, 3),
        ["goalMoved"] = pad.LandsAtHome,
        ["horizontalAccuracyM"] = pad.Measured.HorizontalAccuracyM,
        ["verticalAccuracyM"] = pad.Measured.VerticalAccuracyM,
        ["rtk"] = pad.Measured.Fix == GpsFix.RtkFixed,
    };
}
