using SafePath.Core.Frames;
using SafePath.Core.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>A segment, or a point, from which the centre of the tube must always keep a distance.</summary>
internal readonly record struct Wall(string Name, Enu FromM, Enu ToM, double KeepM)
{
    public static double Cross(Enu a, Enu b) => (a.East * b.North) - (a.North * b.East);

    public double RoomM(Enu pointM) => Offset(FromM, ToM, pointM).HorizontalLength - KeepM;

    public double DistanceM(Enu aM, Enu bM)
    {
        Enu along = ToM - FromM, other = bM - aM;
        if (Cross(along, aM - FromM) * Cross(along, bM - FromM) < 0 && Cross(other, FromM - aM) * Cross(other, ToM - aM) < 0)
        {
            return 0;
        }

        static double Square(Enu offset) => offset.Dot(offset);
        return Math.Sqrt(Math.Min(
            Math.Min(Square(Offset(FromM, ToM, aM)), Square(Offset(FromM, ToM, bM))),
            Math.Min(Square(Offset(aM, bM, FromM)), Square(Offset(aM, bM, ToM)))));
    }

    /// <summary>
    /// The distance to a segment is convex, so it falls no faster than its present rate and the turn's acceleration allow.
    /// Each step is the longest over which that leaves half the spare.
    /// </summary>
    public bool Stops(Pose from, Leg leg, double spareM)
    {
        double accelMps2 = Math.Abs(leg.Steering.SpeedMps * leg.Steering.TurnRateRadS);
        for (double timeS = 0; timeS <= leg.DurationS;)
        {
            Pose pose = from.After(leg.Steering, timeS);
            Enu offset = Offset(FromM, ToM, pose.PositionM);
            double distanceM = offset.HorizontalLength, freeM = distanceM - KeepM - (spareM / 2);
            if (freeM < spareM / 2)
            {
                return true;
            }

            double closingMps = -leg.Steering.SpeedMps * pose.Forward.Dot(offset) / distanceM;
            double meanMps = (closingMps + Math.Sqrt((closingMps * closingMps) + (2 * accelMps2 * freeM))) / 2;
            timeS += meanMps > 0 ? freeM / Math.Min(meanMps, leg.Steering.SpeedMps) : double.PositiveInfinity;
        }

        return false;
    }

    private static Enu Offset(Enu fromM, Enu toM, Enu pointM)
    {
        Enu along = toM - fromM, offset = pointM - fromM;
        double ahead = offset.Dot(along), square = along.Dot(along);
        return ahead <= 0 ? offset : ahead >= square ? offset - along : offset - (ahead / square * along);
    }
}
