using SafePath.Core.Profiles;
using SafePath.Core.Unicycles;

namespace SafePath.Testing;

internal static class UnprovenTables
{
    extension(UnicycleTable)
    {
        /// <summary>A table that claims a whole disc as its set: enough to plan and check with, and refused by verification.</summary>
        public static UnicycleTable Unproven(UnicycleProfile profile, double boundM) => UnicycleTable.Create(
            profile,
            new UnicycleLawSettings(boundM, boundM, boundM, 0.5 / profile.ControlPeriodS, boundM),
            new PoseErrorGrid(new PoseError(boundM, boundM, Math.PI), (4, 4, 4), boundM, new ushort[64]));
    }
}
