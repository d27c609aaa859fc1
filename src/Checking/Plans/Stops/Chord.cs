using System.Runtime.CompilerServices;
using SafePath.Checking.Margins;
using SafePath.Checking.Plans.Geometry;
using SafePath.Core.Frames;

namespace SafePath.Checking.Plans.Stops;

/// <summary>
/// A span of a multicopter's time, as if its position and its velocity each changed steadily from end to end, with bounds on how far
/// the truth is from that. Chords halve without end: first between the stretches, and then within one, where the bounds fall fourfold.
/// </summary>
internal sealed class Chord
{
    private readonly ReserveMargins _reserves;

    /// <summary>Null if the chord spans more than one.</summary>
    private readonly Stretch? _stretch;

    private readonly Enu _fromM, _untilM, _fromMps, _untilMps;
    private readonly double _fastestMps, _climbMps;
    private Chord? _first, _second;

    private Chord(Stretch stretch, double fromS, double untilS, ReserveMargins reserves)
    {
        (_reserves, _stretch, FromS, UntilS, TubeRadiusM) = (reserves, stretch, fromS, untilS, stretch.Cylinder.RadiusM);
        Motion from = stretch.Arc.At(fromS), until = stretch.Arc.At(untilS);
        (_fromM, _untilM, _fromMps, _untilMps) = (from.PositionM, until.PositionM, from.VelocityMps, until.VelocityMps);

        // A curve leaves its chord by at most its second derivative times this.
        double bowS2 = (UntilS - FromS) * (UntilS - FromS) / 8;
        AsideM = bowS2 * Math.Max(from.AccelMps2.HorizontalLength, until.AccelMps2.HorizontalLength);
        BelowM = bowS2 * Math.Max(Math.Abs(from.AccelMps2.Up), Math.Abs(until.AccelMps2.Up));
        SwerveMps = bowS2 * from.JerkMps3.HorizontalLength;
        _fastestMps = Math.Max(_fromMps.HorizontalLength, _untilMps.HorizontalLength) + SwerveMps;
        _climbMps = Math.Max(_fromMps.Up, _untilMps.Up) + (bowS2 * Math.Abs(from.JerkMps3.Up));
        Bounds = new Arc(fromS, untilS, from).Bounds();
        (AheadS, ReserveRadiusM, Ceiling) = Widest();
    }

    private Chord(Chord first, Chord second)
    {
        (_reserves, _first, _second, FromS, UntilS) = (first._reserves, first, second, first.FromS, second.UntilS);
        (_fromM, _untilM, _fromMps, _untilMps) = (first._fromM, second._untilM, first._fromMps, second._untilMps);

        // Each half's own chord is furthest from this one where the two meet.
        var (jointM, jointMps) = At(first.UntilS);
        Enu offM = first._untilM - jointM;
        AsideM = offM.HorizontalLength + Math.Max(first.AsideM, second.AsideM);
        BelowM = Math.Abs(offM.Up) + Math.Max(first.BelowM, second.BelowM);
        SwerveMps = Math.Max(
            first.SwerveMps + (first._untilMps - jointMps).HorizontalLength,
            second.SwerveMps + (second._fromMps - jointMps).HorizontalLength);
        _fastestMps = Math.Max(first._fastestMps, second._fastestMps);
        _climbMps = Math.Max(first._climbMps, second._climbMps);
        TubeRadiusM = Math.Max(first.TubeRadiusM, second.TubeRadiusM);
        Bounds = first.Bounds.With(second.Bounds);
        (AheadS, ReserveRadiusM, Ceiling) = Widest();
    }

    public double FromS { get; }

    public double UntilS { get; }

    /// <summary>Holds the reference.</summary>
    public Box Bounds { get; }

    /// <summary>How far the reference can be from the chord's position, horizontally.</summary>
    public double AsideM { get; }

    /// <summary>The same, in height.</summary>
    public double BelowM { get; }

    /// <summary>How far its horizontal velocity can be from the chord's.</summary>
    public double SwerveMps { get; }

    /// <summary>This and the next three are the greatest in the span.</summary>
    public double TubeRadiusM { get; }

    public double AheadS { get; }

    public double ReserveRadiusM { get; }

    public Ceiling Ceiling { get; }

    /// <summary>How far from the reference a reserve can reach.</summary>
    public double ReachM => ReserveRadiusM + (AheadS * _fastestMps);

    /// <summary>False once the span is as short as rounding allows.</summary>
    public bool CanHalve => _stretch is null || UntilS - FromS > 1e-8;

    /// <summary>A half is kept for the next search. Two threads that both make it make the same.</summary>
    public Chord FirstHalf => _first ??= new Chord(_stretch!, FromS, (FromS + UntilS) / 2, _reserves);

    public Chord SecondHalf => _second ??= new Chord(_stretch!, (FromS + UntilS) / 2, UntilS, _reserves);

    public static Chord Over(ReadOnlySpan<Stretch> stretches, ReserveMargins reserves) => stretches is [var only]
        ? new Chord(only, only.Arc.FromS, only.Arc.UntilS, reserves)
        : new Chord(Over(stretches[..(stretches.Length / 2)], reserves), Over(stretches[(stretches.Length / 2)..], reserves));

    public (Enu PositionM, Enu VelocityMps) At(double timeS)
    {
        double share = (timeS - FromS) / (UntilS - FromS);
        return (_fromM + (share * (_untilM - _fromM)), _fromMps + (share * (_untilMps - _fromMps)));
    }

    /// <summary>The chord's position and velocity along a level direction, and its height.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (Line AlongM, Line AlongMps, Line UpM) Along(Enu unit)
    {
        double perS = 1 / (UntilS - FromS);
        return (
            Line.Through(FromS, unit.Dot(_fromM), unit.Dot(_untilM), perS),
            Line.Through(FromS, unit.Dot(_fromMps), unit.Dot(_untilMps), perS),
            Line.Through(FromS, _fromM.Up, _untilM.Up, perS));
    }

    private (double, double, Ceiling) Widest() =>
        (_reserves.AheadS(_fastestMps), _reserves.RadiusM(_fastestMps), _reserves.CeilingOver(Bounds.HighM.Up, _climbMps));
}

/// <summary>A figure that changes steadily with time.</summary>
internal readonly record struct Line(double FromS, double First, double PerS)
{
    public static Line Through(double fromS, double first, double last, double spansPerS) => new(fromS, first, (last - first) * spansPerS);

    public double At(double timeS) => First + ((timeS - FromS) * PerS);
}
