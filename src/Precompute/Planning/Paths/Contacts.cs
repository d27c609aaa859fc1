using SafePath.Core.Frames;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Planning.Unicycles;

namespace SafePath.Precompute.Planning.Paths;

/// <summary>A place where a path is near something, and how the room there changes as that place moves or is passed later.</summary>
/// <param name="IntoS">Since the start of the leg.</param>
internal readonly record struct Contact(int Leg, double IntoS, double RoomM, Enu Away, double LaterMps);

/// <summary>Finds by sampling where a path has least room. This only guides the refinement, and proves nothing.</summary>
internal sealed class Contacts
{
    /// <summary>Of a run of short hazards, only the nearest few to a leg are worth a constraint each.</summary>
    private const int MostPerName = 3;

    private const int GoalSides = 8;

    private readonly Sky _sky;
    private readonly Course _course;
    private readonly double _reachM;
    private readonly double _leastStepM;
    private readonly List<Contact> _found = [];

    /// <param name="trust">The share of its length by which the path may move. Places that it is unlikely to reach are left out.</param>
    public Contacts(Sky sky, Draft draft, double trust)
    {
        (_sky, _course, Draft) = (sky, sky.Course, draft);
        double lengthM = draft.DurationS * _course.Limits.MaxSpeedMps;
        _reachM = Math.Min(trust * lengthM, Math.Max(2 * _course.SizeM, lengthM / 100)) + (4 * _course.MarginM);
        _leastStepM = Math.Clamp(_course.SizeM / 4, lengthM / 2000, lengthM / 40);
        Poses = new Pose[draft.Legs.Length + 1];
        Poses[0] = _course.Start;
        double timeS = draft.StartS;
        foreach (var (index, leg) in draft.Legs.Index())
        {
            Poses[index + 1] = Poses[index].After(leg.Steering, leg.DurationS);
            AddBarriers(index);
            AddHazards(index, timeS);
            timeS += leg.DurationS;
        }

        // The start of a leg is the end of the one before.
        var byLeg = _found.ToLookup(contact => contact.Leg, contact => contact.RoomM);
        _found.RemoveAll(contact =>
            contact.IntoS == 0 && byLeg[contact.Leg - 1].Any(roomM => Math.Abs(roomM - contact.RoomM) < _course.SpareM / 1000));
        Enu endM = Poses[^1].PositionM;
        AddGoal(_course.Goal.CentreM - endM);
        LeastRoomM = _found.Min(contact => contact.RoomM);
        LatestEndS = sky.Traffic.Hazards
            .Where(hazard => hazard.FromS > timeS && sky.Traffic.RoomM(hazard, endM, hazard.FromS) < _course.SpareM)
            .Select(hazard => hazard.FromS - (_course.SpareM / _course.Limits.MaxSpeedMps))
            .Append(_course.LatestS)
            .Min();
    }

    public Draft Draft { get; }

    /// <summary>At the start of each leg, and then at the end.</summary>
    public Pose[] Poses { get; }

    /// <summary>The depth of the path's end in the goal counts as room too.</summary>
    public IReadOnlyList<Contact> All => _found;

    public double LeastRoomM { get; }

    /// <summary>The deadline, or just before a hazard appears where the path ends.</summary>
    public double LatestEndS { get; }

    private Enu At(int leg, double intoS) => Poses[leg].After(Draft.Legs[leg].Steering, intoS).PositionM;

    /// <summary>One tangent would let the end slide out of a small goal sideways, so there are some all round.</summary>
    private void AddGoal(Enu inward)
    {
        for (int side = 0; side < GoalSides; side++)
        {
            Enu away = new Pose(0, 0, Math.Atan2(inward.North, inward.East) + (Math.Tau * side / GoalSides)).Forward;
            _found.Add(new Contact(Draft.Legs.Length - 1, Draft.Legs[^1].DurationS, _course.Goal.RadiusM - away.Dot(inward), away, 0));
        }
    }

    private void AddBarriers(int leg)
    {
        var (durationS, (speedMps, _)) = Draft.Legs[leg];
        double withinM = _course.RadiusM + _reachM + (speedMps * durationS / 2);
        Enu middleM = At(leg, durationS / 2);
        foreach (Barrier barrier in _course.Around.Barriers.Where(barrier => barrier.ClearanceM(middleM, withinM) <= withinM))
        {
            foreach (var (intoS, roomM) in Minima(intoS => barrier.ClearanceM(At(leg, intoS)) - _course.RadiusM, 0, durationS, speedMps))
            {
                barrier.ClearanceM(At(leg, intoS), double.PositiveInfinity, out Enu away);
                _found.Add(new Contact(leg, intoS, roomM, away, 0));
            }
        }

        foreach (Wall post in _course.Posts.Where(post => post.RoomM(middleM) <= withinM))
        {
            foreach (var (intoS, roomM) in Minima(intoS => post.RoomM(At(leg, intoS)), 0, durationS, speedMps))
            {
                _found.Add(new Contact(leg, intoS, roomM, Slope(post.RoomM, At(leg, intoS), roomM), 0));
            }
        }
    }

    private void AddHazards(int leg, double startS)
    {
        Steering steering = Draft.Legs[leg].Steering;
        var nearest = _sky.Traffic.Near(Poses[leg], startS, Draft.Legs[leg], _reachM)
            .GroupBy(near => near.Hazard, (IEqualityComparer<Hazard>)ReferenceEqualityComparer.Instance)
            .SelectMany(stretches => Minima(
                    timeS => _sky.Traffic.RoomM(stretches.Key, At(leg, timeS - startS), timeS),
                    stretches.First().FromS,
                    stretches.Last().UntilS,
                    steering.SpeedMps + stretches.Key.SpeedMps)
                .Select(least => (Hazard: stretches.Key, least.AtS, least.RoomM)))
            .GroupBy(least => least.Hazard.Name)
            .SelectMany(named => named.OrderBy(least => least.RoomM).Take(MostPerName));
        foreach (var (hazard, timeS, roomM) in nearest)
        {
            Pose pose = Poses[leg].After(steering, timeS - startS);
            Enu away = Slope(pointM => _sky.Traffic.RoomM(hazard, pointM, timeS), pose.PositionM, roomM);
            double nudgeS = _course.SpareM / _course.Limits.MaxSpeedMps / 16;
            double otherS = hazard.ExistsAt(timeS + nudgeS) ? timeS + nudgeS : timeS - nudgeS;

            // Where a hazard appears or vanishes the instant is fixed, so a later path is further back along itself.
            double laterMps = timeS == hazard.FromS || timeS == hazard.UntilS || !hazard.ExistsAt(otherS)
                ? -steering.SpeedMps * away.Dot(pose.Forward)
                : (_sky.Traffic.RoomM(hazard, pose.PositionM, otherS) - roomM) / (otherS - timeS);
            _found.Add(new Contact(leg, timeS - startS, roomM, away, laterMps));
        }
    }

    private Enu Slope(Func<Enu, double> roomAtM, Enu pointM, double roomM)
    {
        double nudgeM = _course.SpareM / 16;
        return new Enu(roomAtM(pointM + new Enu(nudgeM, 0)) - roomM, roomAtM(pointM + new Enu(0, nudgeM)) - roomM) / nudgeM;
    }

    /// <summary>The local minima within reach, ends included, of a room that changes no faster than a speed.</summary>
    private IEnumerable<(double AtS, double RoomM)> Minima(Func<double, double> roomAtM, double fromS, double untilS, double speedMps)
    {
        (double AtS, double RoomM) before = (fromS, double.PositiveInfinity), here = (fromS, roomAtM(fromS));
        for (bool last = false; !last;)
        {
            last = here.AtS >= untilS;
            double stepS = Math.Max(_leastStepM, Math.Max(here.RoomM / 2, here.RoomM - _reachM)) / speedMps;
            double nextS = Math.Min(untilS, here.AtS + stepS);
            (double AtS, double RoomM) next = (nextS, last ? double.PositiveInfinity : roomAtM(nextS));
            if (here.RoomM < before.RoomM && here.RoomM <= next.RoomM
                && Narrow(roomAtM, before.AtS, here, next.AtS, speedMps) is var least && least.RoomM < _reachM)
            {
                yield return least;
            }

            (before, here) = (here, next);
        }
    }

    /// <summary>Golden-section search, only as far as the room there makes worthwhile.</summary>
    private (double AtS, double RoomM) Narrow(
        Func<double, double> roomAtM, double lowS, (double AtS, double RoomM) least, double highS, double speedMps)
    {
        for (int step = 0; step < 40 && (highS - lowS) * speedMps > Math.Max(_course.SpareM, least.RoomM / 2); step++)
        {
            bool above = highS - least.AtS > least.AtS - lowS;
            double atS = least.AtS + (0.382 * ((above ? highS : lowS) - least.AtS)), roomM = roomAtM(atS);
            if (roomM < least.RoomM)
            {
                (lowS, highS) = above ? (least.AtS, highS) : (lowS, least.AtS);
                least = (atS, roomM);
            }
            else
            {
                (lowS, highS) = above ? (lowS, atS) : (atS, highS);
            }
        }

        return least;
    }
}
