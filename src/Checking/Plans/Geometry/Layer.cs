namespace SafePath.Checking.Plans.Geometry;

/// <summary>The space between two heights, both included. Either may be infinite.</summary>
internal readonly record struct Layer(double LowM, double HighM)
{
    public Layer Grown(double byM) => new(LowM - byM, HighM + byM);

    /// <summary>The spans of time, in order, for which an arc is in the layer.</summary>
    public IEnumerable<(double FromS, double UntilS)> Visits(Arc arc, Box bounds)
    {
        if (bounds.HighM.Up < LowM || bounds.LowM.Up > HighM)
        {
            return [];
        }

        return Holds(bounds.LowM.Up) && Holds(bounds.HighM.Up) ? [(arc.FromS, arc.UntilS)] : Crossings(arc);
    }

    /// <summary>The arc's ends, and between them the roots of its vertical speed, which is quadratic.</summary>
    private static double[] Turns(Arc arc)
    {
        double a = arc.Start.JerkMps3.Up / 2, b = arc.Start.AccelMps2.Up, c = arc.Start.VelocityMps.Up;

        // This form loses no digits. A root that does not exist comes out infinite or not a number.
        double q = -(b + Math.CopySign(Math.Sqrt((b * b) - (4 * a * c)), b)) / 2;
        double[] rootsS = [arc.FromS + (q / a), arc.FromS + (c / q)];
        return [arc.FromS, .. rootsS.Where(timeS => timeS > arc.FromS && timeS < arc.UntilS).Order(), arc.UntilS];
    }

    /// <summary>The instant nearest to one end at which the arc is in the layer or past it. The height must be monotonic.</summary>
    private double Entry(Arc arc, double endS, double otherEndS)
    {
        int side = Side(arc, endS);
        if (side == 0)
        {
            return endS;
        }

        for (double middleS = (endS + otherEndS) / 2; middleS != endS && middleS != otherEndS; middleS = (endS + otherEndS) / 2)
        {
            (endS, otherEndS) = Side(arc, middleS) == side ? (middleS, otherEndS) : (endS, middleS);
        }

        return otherEndS;
    }

    private IEnumerable<(double FromS, double UntilS)> Crossings(Arc arc)
    {
        double[] turnsS = Turns(arc);
        foreach (var (fromS, untilS) in turnsS.Zip(turnsS.Skip(1)))
        {
            if (Side(arc, fromS) * Side(arc, untilS) <= 0)
            {
                double firstS = Entry(arc, fromS, untilS), lastS = Entry(arc, untilS, fromS);
                yield return (Math.Min(firstS, lastS), Math.Max(firstS, lastS));
            }
        }
    }

    private bool Holds(double upM) => upM >= LowM && upM <= HighM;

    private int Side(Arc arc, double timeS) => arc.At(timeS).PositionM.Up is var upM && upM < LowM ? -1 : upM > HighM ? 1 : 0;
}
