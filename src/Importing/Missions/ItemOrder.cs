namespace SafePath.Importing.Missions;

/// <summary>Unrolls jumps as PX4 flies them: each is taken as often as it says, and its count is never reset.</summary>
internal static class ItemOrder
{
    public const int MostSteps = 200_000;

    /// <summary>Lazy, so that a jump after the landing is never reached.</summary>
    public static IEnumerable<MissionItem> Of(Mission mission, WarningList warnings)
    {
        IReadOnlyList<MissionItem> items = mission.Items;
        ILookup<double, int> numbered = items.Index().ToLookup(entry => (double)entry.Item.Number, entry => entry.Index);
        ILookup<double, int> tagged = items.Index().Where(entry => entry.Item.Command == MavCommand.JumpTag)
            .ToLookup(entry => entry.Item.Param(1), entry => entry.Index);
        int[] taken = new int[items.Count];
        for (int index = 0, steps = 0; index < items.Count; steps++)
        {
            MissionItem item = items[index];
            yield return item;
            if (item.Command is not (MavCommand.Jump or MavCommand.JumpToTag))
            {
                index++;
                continue;
            }

            int target = Target(item, item.Command == MavCommand.Jump ? numbered : tagged);
            double repeats = item.Params[1];
            if (!double.IsInteger(repeats))
            {
                throw item.Place.Error($"a jump's repeat count must be a whole number, but is {repeats}.");
            }

            if (repeats < 0 && target <= index)
            {
                const string Remedy = "and a plan must end. Give it a number of repeats.";
                throw item.Place.Refusal($"the jump to item {items[target].Number} is endless: it repeats forever ({repeats}), {Remedy}");
            }

            if (steps > MostSteps)
            {
                throw item.Place.Refusal($"the jumps unroll to more than {MostSteps} items, the limit. Repeat less often.");
            }

            if (repeats < 0 || taken[index] < repeats)
            {
                warnings.Add(item.Place, $"a jump is unrolled. As in PX4, its repeats do not start again inside another loop.");
                taken[index]++;
                index = target;
            }
            else
            {
                index++;
            }
        }
    }

    private static int Target(MissionItem jump, ILookup<double, int> indices) => indices[jump.Params[0]].Take(2).ToArray() switch
    {
        [int only] => only,
        [] => throw jump.Place.Error($"jumps to {jump.Params[0]}, and the mission has no such item or tag."),
        _ => throw jump.Place.Error($"jumps to {jump.Params[0]}, and several items have that number or tag."),
    };
}
