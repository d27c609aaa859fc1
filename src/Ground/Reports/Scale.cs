using System.Globalization;
using SafePath.Core.Plans;

namespace SafePath.Ground.Reports;

/// <summary>How finely a fleet is shown, whether it crosses a table top in seconds or a city in an hour.</summary>
internal sealed class Scale
{
    public Scale(FleetPlan fleet)
    {
        static int Digits(double size, int least) => (int)Math.Clamp(2 - Math.Floor(Math.Log10(size)), least, 8);
        double smallestM = Math.Min(fleet.Scenario.SeparationM, fleet.Vehicles.Min(vehicle => vehicle.Task.GoalRadiusM));
        FlightS = fleet.Vehicles.Average(vehicle => vehicle.Plan.ArriveS - vehicle.Plan.DepartS);
        (LengthDigits, TimeDigits) = (Digits(smallestM, least: 2), Digits(FlightS, least: 1));
        ToleranceM = Math.Max(0.006 * smallestM, 1e-9);
    }

    /// <summary>How long a flight takes, on average.</summary>
    public double FlightS { get; }

    public int LengthDigits { get; }

    public int TimeDigits { get; }

    /// <summary>How far a drawn track may be from the real one.</summary>
    public double ToleranceM { get; }

    /// <summary>Adding zero turns the −0 that rounding leaves into 0.</summary>
    public static double Round(double value, int digits) => Math.Round(value, digits) + 0.0;

    public static string Text(double value, int digits) => Round(value, digits).ToString($"F{digits}", CultureInfo.InvariantCulture);

    /// <summary>For a distance between vehicles, which must never look wider than it is.</summary>
    public double RoundedDown(double valueM) => Math.Round(valueM + 1e-10, LengthDigits, MidpointRounding.ToNegativeInfinity);

    public string Length(double valueM) => Text(valueM, LengthDigits);

    public string Time(double valueS) => Text(valueS, TimeDigits);
}
