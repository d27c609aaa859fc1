using SafePath.Core.Frames;

namespace SafePath.Ground.Reports;

/// <summary>Finds the nearest two vehicles in each step of time. Each step looks only at those present, and only at neighbours.</summary>
internal static class NearestPairs
{
    /// <returns>One run of samples for each stretch of time in which two vehicles exist.</returns>
    public static List<List<ClosestApproach>> Through(Mover[] movers, double stepS)
    {
        var waiting = new Queue<Mover>(movers.OrderBy(mover => mover.FromS));
        List<Mover> present = [.. movers.Where(mover => mover.Vehicle.IsMulticopter)];
        List<List<ClosestApproach>> runs = [[]];
        for (double fromS = 0, movingUntilS = double.NegativeInfinity; waiting.Count > 0 || fromS <= movingUntilS;)
        {
            // Time in which nothing moves is skipped, however long it is.
            fromS = fromS > movingUntilS ? waiting.Peek().FromS : fromS;
            double untilS = Math.Max(fromS + stepS, Math.BitIncrement(fromS));
            if (present.RemoveAll(mover => mover.VanishesS < fromS) > 0 && present.Count < 2)
            {
                runs.Add([]);
            }

            while (waiting.TryPeek(out Mover? mover) && mover.FromS < untilS)
            {
                movingUntilS = Math.Max(movingUntilS, waiting.Dequeue().UntilS);
                present.AddRange(mover.Vehicle.IsMulticopter ? [] : [mover]);
            }

            runs[^1].AddRange(Nearest(present, fromS, untilS) is { } nearest ? [nearest] : []);
            fromS = untilS;
        }

        return runs.FindAll(run => run.Count > 0);
    }

    private static ClosestApproach? Nearest(List<Mover> present, double fromS, double untilS)
    {
        Stride[] strides = [.. present.Select(mover => new Stride(mover, mover.AtM(fromS), mover.AtM(untilS))).OrderBy(each => each.WestM)];
        ClosestApproach? best = null;
        double bestM = double.PositiveInfinity;
        for (int i = 0; i < strides.Length; i++)
        {
            for (int j = i + 1; j < strides.Length && strides[j].WestM - strides[i].EastM < bestM; j++)
            {
                // Straight motion gives the time, and the distance is then taken from the real tracks.
                var (first, second) = (strides[i].Mover, strides[j].Mover);
                Enu apartM = strides[i].FromM - strides[j].FromM, changeM = strides[i].UntilM - strides[j].UntilM - apartM;
                double share = changeM == default ? 0 : Math.Clamp(-apartM.Dot(changeM) / changeM.Dot(changeM), 0, 1);
                double sinceS = Math.Max(first.AppearsS, second.AppearsS), tillS = Math.Min(first.VanishesS, second.VanishesS);
                if (sinceS > tillS || (apartM + (share * changeM)).Length - strides[i].ReachM - strides[j].ReachM >= bestM)
                {
                    continue;
                }

                double timeS = Math.Clamp(double.Lerp(fromS, untilS, share), sinceS, tillS), distanceM = DistanceM(first, second, timeS);
                var (one, other) = (first.Vehicle.Id, second.Vehicle.Id);
                (bestM, best) = distanceM < bestM
                    ? (distanceM, new ClosestApproach(distanceM, timeS, Math.Min(one, other), Math.Max(one, other)))
                    : (bestM, best);
            }
        }

        return best;
    }

    private static double DistanceM(Mover first, Mover second, double timeS)
    {
        Enu betweenM = first.AtM(timeS) - second.AtM(timeS);
        return !first.WithTube ? betweenM.Length : double.Hypot(
            Math.Max(0, betweenM.HorizontalLength - first.Vehicle.RadiusAtM(timeS) - second.Vehicle.RadiusAtM(timeS)),
            Math.Max(0, Math.Abs(betweenM.Up) - first.Vehicle.Tube.HalfHeightM - second.Vehicle.Tube.HalfHeightM));
    }

    private sealed record Stride(Mover Mover, Enu FromM, Enu UntilM)
    {
        public double ReachM { get; } = Mover.WithTube ? Mover.Vehicle.Tube.ColumnRadiusM + Mover.Vehicle.Tube.HalfHeightM : 0;

        public double WestM => Math.Min(FromM.East, UntilM.East) - ReachM;

        public double EastM => Math.Max(FromM.East, UntilM.East) + ReachM;
    }
}
