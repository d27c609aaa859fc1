using SafePath.Core;
using SafePath.Core.Frames;
using SafePath.Importing.Zones;

namespace SafePath.Importing;

/// <summary>Where the scenario lies, and the altitude of its level ground if any file or the user gave it.</summary>
internal sealed class Ground(LatLon centre, double? amslM)
{
    public LatLon Centre => centre;

    public double? AmslM => amslM;

    public ScenarioFrame Frame { get; } = new(centre.At(amslM ?? 0));

    public static Ground Choose(
        List<SourceFile> files, EarlierScenario? earlier, LatLon? firstPad, List<Zone> zones, double? givenAmslM, WarningList warnings)
    {
        LatLon centre = (earlier is { MayMove: false } ? null : firstPad ?? zones.Find(zone => zone.KeepIn)?.Middle)
            ?? earlier?.Ground.Centre
            ?? zones.FirstOrDefault()?.Middle
            ?? throw new InputException("There is nothing to import. Name a mission, a fence or a zone file.");
        if (Math.Abs(centre.LatDeg) > LatLon.MostLatDeg)
        {
            throw new RefusalException(FormattableString.Invariant(
                $"The site is at latitude {centre.LatDeg:0.#}; the limit is ±{LatLon.MostLatDeg}. Are latitude and longitude swapped?"));
        }

        // A fence's home may be a leftover from another site, so the missions' come first.
        double? amslM = givenAmslM ?? earlier?.Ground.AmslM ?? files.OrderBy(file => file.Mission is null)
            .Where(file => file.Mission is not null || file.Home.Position?.DistanceM(centre) < Area.ReachM)
            .Select(file => file.Home.AmslM)
            .FirstOrDefault(homeM => homeM is not null);
        if (amslM is null && (firstPad is not null || earlier is { HasVehicles: true }))
        {
            const string Remedy = "A vehicle starts only at the planned altitude, so give --ground-amsl.";
            warnings.Add($"No file gives the ground's altitude, so 0 m is written. {Remedy}");
        }

        return new Ground(centre, amslM);
    }

    /// <summary>To the millimetre, which keeps the file short.</summary>
    public static double Rounded(double lengthM) => Math.Round(lengthM, 3) + 0.0;

    public static Enu Rounded(Enu positionM) => new(Rounded(positionM.East), Rounded(positionM.North), Rounded(positionM.Up));

    public Enu ToEnu(LatLon place) => Frame.ToEnu(place.At(Frame.Origin.AmslM));
}
