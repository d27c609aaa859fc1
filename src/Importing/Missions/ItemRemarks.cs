namespace SafePath.Importing.Missions;

/// <summary>The parameters of a flown item that a route has no place for.</summary>
internal static class ItemRemarks
{
    public static void Add(MissionItem item, Mission mission, WarningList warnings)
    {
        Place place = item.Place;
        if (!item.AutoContinue && !ReferenceEquals(item, mission.Items[^1]))
        {
            // ArduPilot ignores the flag, and scripts that write waypoint lists often leave it zero.
            if (mission.Firmware == Firmware.Px4)
            {
                throw place.Refusal($"waits for the operator (autoContinue is off), and a plan has fixed times. Use a hold time.");
            }

            warnings.Add(place, $"autocontinue is off. The vehicle does not wait for the operator, as PX4 would.");
        }

        // Zero is north to PX4, and no heading to ArduPilot.
        if (item.Command is MavCommand.Waypoint or MavCommand.TakeOff or MavCommand.Land
            && (item.Param(4) != 0 || (item.Params[3] == 0 && mission.Firmware == Firmware.Px4)))
        {
            warnings.Add(place, $"a heading is not flown.");
        }

        if (item.Command.HasPosition() && item.Command is not (MavCommand.TakeOff or MavCommand.Land) && item.Position is null)
        {
            warnings.Add(place, $"has no position, so it is flown where the vehicle then is.");
        }

        switch (item.Command)
        {
            case MavCommand.Waypoint when item.Param(2) != 0 || item.Param(3) != 0:
                warnings.Add(place, $"an acceptance or pass radius is not used. The planner rounds the corners.");
                break;
            case MavCommand.TakeOff when item.Param(1) != 0 && mission.Firmware == Firmware.Unknown:
                warnings.Add(place, $"the take-off has a pitch angle, as an aeroplane's does. The mission is flown as a multicopter's.");
                break;
            case MavCommand.Land when item.Param(2) != 0:
                warnings.Add(place, $"a precision landing is not flown. The vehicle lands at the item's position.");
                break;
            case MavCommand.ChangeSpeed when item.Param(3) > 0:
                warnings.Add(place, $"a throttle setting is not flown.");
                break;
        }
    }
}
