using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using SafePath.Core.Plans;
using SafePath.Core.Profiles;
using SafePath.Core.Tracking;
using SafePath.Core.Unicycles;
using SafePath.Precompute.Checking;
using SafePath.Precompute.Planning;

namespace SafePath.Precompute.Tests.Independence;

/// <summary>Reads from the compiled assemblies which formulas they call.</summary>
public class FormulaReferenceTests
{
    private static readonly Type[] FormulaTypes =
    [
        typeof(ErrorBudget), typeof(UnicycleBudget), typeof(ErrorStep), typeof(PadGlide),
        typeof(Reserves), typeof(Reserve), typeof(ClockRamp), typeof(RampFit), typeof(RampSlice),
    ];

    /// <summary>Formulas in types that have other uses, and the members that would hand on their results.</summary>
    private static readonly (Type Type, string Member)[] FormulaMembers =
    [
        (typeof(Tube), nameof(Tube.For)),
        (typeof(Tube), nameof(Tube.AutopilotGiveM)),
        (typeof(Tube), nameof(Tube.PushMps2)),
        (typeof(PlanRequirements), nameof(PlanRequirements.For)),
        (typeof(GroundRules), nameof(GroundRules.ArrivalSlackS)),
        (typeof(GroundRules), nameof(GroundRules.HighestHandOverM)),
        (typeof(RouteRules), nameof(RouteRules.VerticalAccelMps2)),
        (typeof(MulticopterProfile), nameof(MulticopterProfile.TrueHeightErrorM)),
        (typeof(Directions), nameof(Directions.LeastShare)),
        (typeof(MulticopterTable), nameof(MulticopterTable.MaxStepS)),
        (typeof(MulticopterTable), nameof(MulticopterTable.SwerveMps2)),
        (typeof(UnicycleTable), nameof(UnicycleTable.SinglePrecisionRangeM)),
    ];

    [Fact]
    public void The_verifier_and_the_checker_call_no_formula_of_the_bound_or_the_tube() =>
        Assert.Empty(FormulasCalledBy(typeof(PlanChecker).Assembly));

    [Fact]
    public void The_same_search_finds_the_formulas_where_they_are_called()
    {
        Assert.Superset(
            new HashSet<string> { "Tube.For", "ErrorBudget.BoundM", "UnicycleBudget.DriftM", "ErrorBudget.PushMps2" },
            FormulasCalledBy(typeof(FleetPlanner).Assembly));
        Assert.Contains("PlanRules.Violations", FormulasCalledBy(typeof(FormulaReferenceTests).Assembly));
    }

    private static HashSet<string> FormulasCalledBy(Assembly assembly)
    {
        using var file = new PEReader(File.OpenRead(assembly.Location));
        MetadataReader metadata = file.GetMetadataReader();
        HashSet<string> found = [];
        foreach (MemberReference member in metadata.MemberReferences.Select(metadata.GetMemberReference))
        {
            if (member.Parent.Kind != HandleKind.TypeReference)
            {
                continue;
            }

            string type = metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)member.Parent).Name);
            string name = metadata.GetString(member.Name).Replace("get_", "", StringComparison.Ordinal);

            // The vehicle's form of the rules, which is given no requirements, takes them from the planner's formulas.
            bool vehiclesRules = (type, name) is (nameof(PlanRules), nameof(PlanRules.Violations)) && Parameters(metadata, member) == 2;
            if (vehiclesRules
                || FormulaTypes.Any(formula => formula.Name == type)
                || FormulaMembers.Any(formula => formula.Type.Name == type && formula.Member == name))
            {
                found.Add($"{type}.{name}");
            }
        }

        return found;
    }

    private static int Parameters(MetadataReader metadata, MemberReference method)
    {
        BlobReader signature = metadata.GetBlobReader(method.Signature);
        signature.ReadSignatureHeader();
        return signature.ReadCompressedInteger();
    }
}
