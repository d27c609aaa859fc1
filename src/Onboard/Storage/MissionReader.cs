using SafePath.Core;
using SafePath.Core.Files;
using SafePath.Core.Plans;
using SafePath.Core.Protocol;
using SafePath.Core.Signing;
using SafePath.Core.Tracking;
using SafePath.Onboard.Flight;

namespace SafePath.Onboard.Storage;

/// <summary>Turns signed files into what this vehicle can fly, or throws an <see cref="InputException"/> that says why not.</summary>
internal sealed class MissionReader(FlightCore core, int vehicleId, TrustedKeys keys)
{
    public TrackingTable ReadTable(byte[] file, string source)
    {
        byte[] content = SignedFile.Verify(file, Purpose.Table, keys, source).Content;
        return Model(TrackingTable.ModelOf(content, source), source).ReadTable(content, source);
    }

    /// <param name="content">A plan whose signature has passed.</param>
    /// <param name="findTable">Given a table's id.</param>
    public Mission ReadMission(byte[] content, string source, Func<string, TrackingTable?> findTable)
    {
        IVehicleModel model = Model(FlightPlanFile.ModelOf(content, source), source);
        var (plan, tableId) = model.ReadPlan(content, source);
        if (plan.VehicleId != vehicleId)
        {
            throw new InputException($"{source}: the flight plan is for vehicle {plan.VehicleId}, and this is vehicle {vehicleId}.");
        }

        TrackingTable table = findTable(tableId)
            ?? throw new InputException($"{source}: the flight plan was made for another tracking table. Upload {tableId}.sptable first.");
        if (table.Profile.Model != model.Name)
        {
            throw new InputException($"{source}: the flight plan names a {table.Profile.Model}'s table, and is for another model.");
        }

        var (mission, violations) = model.Join(StartOrder.IdOf(content), plan, table);
        return violations is [var first, ..] ? throw new InputException($"{source}: {first}") : mission;
    }

    private IVehicleModel Model(string name, string source)
    {
        IReadOnlyList<IVehicleModel> possible = core.PossibleModels;
        return possible.FirstOrDefault(model => model.Name == name) ?? throw new InputException(
            $"{source}: was made for a {Spelling.Excerpt(name)}, and this service flies a {possible[0].Name}, for which its bound would "
            + $"not hold. Plan with a {possible[0].Name} profile, or upgrade SafePath if a later version flies that model.");
    }
}
