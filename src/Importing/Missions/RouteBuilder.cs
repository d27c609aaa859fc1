using SafePath.Core.Frames;
using SafePath.Core.Profiles;
using SafePath.Core.Scenarios;

namespace SafePath.Importing.Missions;

/// <summary>Walks through a mission as a multicopter would fly it, and keeps the route.</summary>
internal sealed class RouteBuilder(Mission mission, LatLon pad, Ground ground, MulticopterProfile profile, WarningList warnings)
{
    public const double ReachM = 49_000;

    /// <summary>A place nearer than this to another is that place, clicked twice.</summary>
    private const double SamePlaceM = 2;

    private const string LevelThere = "Is the ground there clear, and level with the pad? The descent is planned to the pad's altitude.";

    private readonly List<RoutePoint> _route = [];
    private Enu _padM;
    private Enu? _goalM;
    private double? _speedMps;
    private double _groundWaitS;

    private Enu HereM => _route.Count > 0 ? _route[^1].PositionM : _padM;

    public MulticopterTask Build(int id, string profileName)
    {
        _padM = Project(pad, mission.Place);
        SetSpeed(mission.SpeedMps, mission.Place);
        var reached = new HashSet<MissionItem>(ReferenceEqualityComparer.Instance);
        foreach (MissionItem item in ItemOrder.Of(mission, warnings))
        {
            if (_goalM is null)
            {
                reached.Add(item);
                Follow(item);
                ItemRemarks.Add(item, mission, warnings);
            }
            else if (item.Command.IsNavigation() && item.Command != MavCommand.ReturnToLaunch)
            {
                throw item.Place.Refusal($"flies on after the landing, and a plan is one flight. Split the mission there.");
            }

            if (item.Command == MavCommand.ReturnToLaunch)
            {
                break;
            }
        }

        foreach (MissionItem item in mission.Items.Where(item => !reached.Contains(item)))
        {
            warnings.Add(item.Place, $"is not flown, because it is jumped over or comes after the landing or return.");
        }

        if (_route.Count == 0)
        {
            throw mission.Place.Refusal($"has no take-off or waypoint, so there is nothing to fly.");
        }

        if (_goalM is null)
        {
            warnings.Add(mission.Place, $"has no landing or return, so the vehicle lands under its last waypoint. {LevelThere}");
        }

        return new MulticopterTask
        {
            Id = id,
            ProfileName = profileName,
            Profile = profile,
            Route = _route,
            CruiseHeightM = _route.Max(point => point.PositionM.Up),
            StartM = _padM,
            GoalM = _goalM ?? HereM.Horizontal,
            GoalRadiusM = 0,
            ArriveByS = double.PositiveInfinity,
            DepartAfterS = _groundWaitS > 0 ? _groundWaitS : null,
        };
    }

    private void Follow(MissionItem item)
    {
        switch (item.Command)
        {
            case MavCommand.TakeOff:
                FlyTo(Target(item), item);
                if (mission.Firmware != Firmware.Px4 && _route.Count == 1 && (HereM - _padM).HorizontalLength > SamePlaceM)
                {
                    warnings.Add(item.Place, $"after the climb, the take-off's position is flown to, as in PX4 and not in ArduPilot.");
                }

                break;
            case MavCommand.Waypoint or MavCommand.LoiterTime:
                FlyTo(Target(item), item);
                Hold(item.Param(1), item);
                break;
            case MavCommand.LoiterToAltitude:
                Enu targetM = Target(item);
                FlyTo(_route.Count > 0 ? targetM with { Up = HereM.Up } : targetM, item);
                FlyTo(targetM, item);
                break;
            case MavCommand.LoiterTurns:
                var (pointsM, holdS) = LoiterTurns.Around(Target(item), HereM, item, warnings);
                pointsM.ForEach(pointM => FlyTo(pointM, item));
                Hold(holdS, item);
                break;
            case MavCommand.Land:
                LandAt(PlaceOf(item), item);
                break;
            case MavCommand.ReturnToLaunch:
                LandAt(_padM, item);
                const string Unlike = "It does not climb to the autopilot's return altitude, so check that the way is clear.";
                warnings.Add(item.Place, $"the return is flown straight to the pad at {HereM.Up:0.#} m, the last height. {Unlike}");
                break;
            case MavCommand.Delay:
                Hold(item.Param(1) >= 0 ? item.Param(1) : throw item.Place.Refusal(
                    $"waits for a time of day, and the start command sets a plan's time. Give the delay in seconds."), item);
                break;
            case MavCommand.ChangeSpeed when item.Param(1) is not (0 or 1):
                warnings.Add(item.Place, $"a change of the climb or descent rate is not flown. The profile's rates are used.");
                break;
            case MavCommand.ChangeSpeed:
                // MAVLink: -2 is the default speed, and -1 is no change.
                SetSpeed(item.Param(2) switch { > 0 and var speedMps => speedMps, -2 => mission.SpeedMps, _ => _speedMps }, item.Place);
                break;
            case MavCommand.Jump or MavCommand.JumpToTag or MavCommand.JumpTag:
                break;
            default:
                string what = item.Command.Harmless()
                    ?? throw item.Place.Refusal($"command {(int)item.Command} {item.Command.Objection()}.");
                warnings.Add(item.Place, $"{what} (MAV_CMD {(int)item.Command}) is not carried out.");
                break;
        }
    }

    private Enu Project(LatLon position, Place place) => ground.Centre.DistanceM(position) is > ReachM and var distanceM
        ? throw place.Refusal($"lies {distanceM / 1000:0.#} km from the origin, and the limit is {ReachM / 1000} km. Is it another site?")
        : Ground.Rounded(ground.ToEnu(position));

    private Enu PlaceOf(MissionItem item)
    {
        if (item.Position is not { } position)
        {
            return HereM.Horizontal;
        }

        ItemHeight.RequireDegrees(item);
        return Project(position, item.Place);
    }

    private Enu Target(MissionItem item)
    {
        ItemHeight.RequireDegrees(item);
        if (_route.Count == 0 && item.Command != MavCommand.TakeOff)
        {
            warnings.Add(item.Place, $"no take-off comes before it, so the vehicle first climbs over its pad to this height.");
        }

        return PlaceOf(item) with { Up = ItemHeight.Of(item, mission.Home, ground, warnings) };
    }

    private void FlyTo(Enu positionM, MissionItem item) => _route.Add(_route.Count < RouteJson.MostPoints
        ? new RoutePoint(positionM, _speedMps)
        : throw item.Place.Refusal($"takes the route past {RouteJson.MostPoints} points, the limit, with repeats. Split the mission."));

    private void Hold(double timeS, MissionItem item)
    {
        double totalS = Math.Max(timeS, 0) + (_route.Count > 0 ? _route[^1].HoldS : _groundWaitS);
        if (totalS > RouteJson.LongestHoldS)
        {
            throw item.Place.Refusal($"waits for {totalS} s, and the limit is {RouteJson.LongestHoldS} s.");
        }

        if (_route.Count > 0)
        {
            _route[^1] = _route[^1] with { HoldS = totalS };
        }
        else if (timeS > 0)
        {
            _groundWaitS = totalS;
            warnings.Add(item.Place, $"a delay on the ground becomes departAfterS. The start command times the fleet's first departure.");
        }
    }

    /// <summary>Both autopilots fly level to above the landing place, whatever altitude the item has.</summary>
    private void LandAt(Enu goalM, MissionItem item)
    {
        if (_route.Count == 0)
        {
            throw item.Place.Refusal($"lands before any take-off or waypoint, so there is nothing to fly.");
        }

        // The way to the goal is flown at the last waypoint's speed.
        if (_speedMps != _route[^1].SpeedMps)
        {
            FlyTo(goalM with { Up = HereM.Up }, item);
        }

        if ((goalM - _padM).HorizontalLength is > SamePlaceM and var awayM)
        {
            warnings.Add(item.Place, $"lands {awayM:0} m from the pad, and its altitude is not used. {LevelThere}");
        }

        _goalM = goalM;
    }

    private void SetSpeed(double? speedMps, Place place)
    {
        _speedMps = speedMps is < RouteJson.SlowestMps or > RouteJson.FastestMps
            ? throw place.Refusal($"the speed must be from {RouteJson.SlowestMps} to {RouteJson.FastestMps} m/s, but is {speedMps}.")
            : speedMps;
        if (speedMps > profile.Plan.SpeedMps)
        {
            warnings.Add(place, $"a speed of {speedMps:0.##} m/s is above the profile's, so {profile.Plan.SpeedMps:0.##} m/s is flown.");
        }
    }
}
