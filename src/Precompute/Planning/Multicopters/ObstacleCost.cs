using System.Runtime.InteropServices;
using SafePath.Core.Frames;
using SafePath.Precompute.Planning.Obstacles;

namespace SafePath.Precompute.Planning.Multicopters;

/// <summary>How far a spline with given times reaches into the obstacles, at instants that are close together.</summary>
internal sealed class ObstacleCost
{
    private static readonly Enu Up = new(0, 0, 1);

    private readonly Airspace _airspace;
    private readonly bool _slopes;
    private readonly Probe[] _probes;
    private readonly double _marginM;
    private readonly double _blurS;
    private readonly double _swingS;

    public ObstacleCost(Airspace airspace, Spline spline, bool slopes)
    {
        (_airspace, _slopes) = (airspace, slopes);
        Flyer flyer = airspace.Flyer;

        // A chord of 0.4 radii cuts into a circle by 0.02 radii, which the margin covers twice.
        double spanS = spline.SpanS, chordsM = (flyer.Limits.SpeedMps + airspace.Traffic.FastestPasserMps) * spanS;
        int perSpan = (int)Math.Clamp(Math.Ceiling(Math.Max(chordsM / (0.4 * flyer.Tube.RadiusM), 4 * spanS)), 3, 64);
        double sampleS = spanS / perSpan;
        _marginM = (0.04 * flyer.Tube.RadiusM) + (10 * Traffic.SpareM);

        // The test of stops takes each stage of the flight as a whole.
        _blurS = flyer.Stopper is null ? sampleS : flyer.StageS + (sampleS / 2);

        // A slow vehicle's stages and chords are short, so its reserve needs less margin.
        _swingS = (Stopper.SwingM + _marginM) / flyer.Limits.SpeedMps;
        double[][] bases = [.. Enumerable.Range(0, perSpan).Select(i => Spline.Basis((double)i / perSpan))];
        double[][] rates = [.. Enumerable.Range(0, perSpan).Select(i => Spline.Rates((double)i / perSpan, spanS))];
        _probes = new Probe[(spline.Spans * perSpan) - 1];
        for (int i = 1; i <= _probes.Length; i++)
        {
            double timeS = spline.FromS + (i * sampleS);
            double radiusM = flyer.RadiusM(timeS - sampleS - spline.FromS, spline.UntilS - timeS - sampleS);
            _probes[i - 1] = new Probe(i / perSpan, bases[i % perSpan], rates[i % perSpan], timeS, radiusM);
        }
    }

    public void AddTo(Penalty penalty, Spline spline)
    {
        bool stops = _airspace.Flyer.Stopper is not null;
        foreach (Probe probe in _probes)
        {
            Enu atM = spline.Blend(probe.First, probe.Weights), velocityMps = stops ? spline.Blend(probe.First, probe.Rates) : default;
            probe.MoveTo(atM, velocityMps, _airspace, _blurS, _marginM);
            foreach (Barrier barrier in probe.Barriers)
            {
                Add(penalty, probe, atM, barrier);
            }

            ReadOnlySpan<Solid> solids = CollectionsMarshal.AsSpan(probe.Solids);
            Span<double> clearUntilM = CollectionsMarshal.AsSpan(probe.ClearUntilM);
            for (int i = 0; i < clearUntilM.Length; i++)
            {
                if (clearUntilM[i] <= probe.TravelledM)
                {
                    clearUntilM[i] = probe.TravelledM - Add(penalty, probe, atM, velocityMps, solids[i]);
                }
            }
        }
    }

    /// <param name="away">The gradient of the room with the position.</param>
    /// <param name="slowing">Its gradient with the velocity.</param>
    private static void Push(Penalty penalty, Probe probe, double insideM, Enu away, Enu slowing = default)
    {
        penalty.Add(insideM * insideM / 2);
        if (penalty.HasEquations)
        {
            Span<Enu> gradients = stackalloc Enu[4];
            for (int i = 0; i < gradients.Length; i++)
            {
                gradients[i] = -((probe.Weights[i] * away) + (probe.Rates[i] * slowing));
            }

            penalty.Pull(probe.First, gradients, insideM);
        }
    }

    private void Add(Penalty penalty, Probe probe, Enu atM, Barrier barrier)
    {
        double halfM = _airspace.Flyer.Tube.HalfHeightM, lowM = atM.Up - halfM, highM = atM.Up + halfM;
        if (!_slopes && !barrier.Reaches(lowM, highM))
        {
            return;
        }

        double roomM = barrier.ClearanceM(atM, probe.RadiusM + _marginM, out Enu away) - probe.RadiusM;
        if (_slopes && barrier.GapM(lowM, highM) is var gapM && gapM > roomM)
        {
            (roomM, away) = (gapM, barrier.GapM(lowM + 0.01, highM + 0.01) > gapM ? Up : -Up);
        }

        if (roomM < _marginM)
        {
            Push(penalty, probe, _marginM - roomM, away);
        }
    }

    /// <returns>How far it is inside the solid's margin. Negative if it has room.</returns>
    private double Add(Penalty penalty, Probe probe, Enu atM, Enu velocityMps, in Solid solid)
    {
        Stopper? stopper = solid.MeetsReserve ? _airspace.Flyer.Stopper : null;
        double neededM = _airspace.Traffic.NeededM, aboveM = solid.AboveM(atM.Up), radiusM = solid.RadiusM;
        double speedMps = 0, aheadS = 0, share = 0;
        if (stopper is not null)
        {
            speedMps = velocityMps.HorizontalLength;
            (aheadS, radiusM) = (stopper.Reserves.AheadS(speedMps), radiusM + stopper.Reserves.RadiusM(speedMps) + (_swingS * speedMps));
            share = new Line(atM, atM + (aheadS * velocityMps)).Share(solid.Line);
        }

        Enu nearestM = (atM + (share * aheadS * velocityMps)).Horizontal, apartM = nearestM - solid.Line.At(solid.Line.Share(nearestM));
        double distanceM = Math.Max(1e-9, apartM.HorizontalLength), acrossM = distanceM - radiusM;

        // How much of a move sideways, and how much of one in height, makes room. A level spline has only the first.
        var (insideM, sideways, upright) = (neededM - Math.Max(acrossM, aboveM), acrossM >= aboveM ? 1.0 : 0, acrossM >= aboveM ? 0.0 : 1);
        if (!_slopes)
        {
            double reachM2 = (neededM * neededM) - (aboveM > 0 ? aboveM * aboveM : 0);
            (insideM, sideways, upright) = (reachM2 > 0 ? Math.Sqrt(reachM2) - acrossM : double.NegativeInfinity, 1, 0);
        }
        else if (acrossM > 0 && aboveM > 0)
        {
            double roomM = Math.Sqrt((acrossM * acrossM) + (aboveM * aboveM));
            (insideM, sideways, upright) = (neededM - roomM, acrossM / roomM, aboveM / roomM);
        }

        insideM += _marginM + (stopper is null ? 0.005 * (radiusM + neededM) : 0);
        if (insideM <= 0)
        {
            return insideM;
        }

        Enu away = sideways / distanceM * apartM, slowing = default;
        if (stopper is not null && speedMps > 0)
        {
            double lengthening = share * stopper.LengtheningS2PerM * away.Dot(velocityMps);
            double widening = sideways * (stopper.WideningS + _swingS);
            slowing = (share * aheadS * away) + ((lengthening - widening) / speedMps * velocityMps.Horizontal);
        }

        Push(penalty, probe, insideM, away + ((atM.Up - solid.HighM > solid.LowM - atM.Up ? upright : -upright) * Up), slowing);
        return insideM;
    }
}
