using SafePath.Core.Frames;
using SafePath.Core.Unicycles;

namespace SafePath.Sitl.Unicycles;

/// <summary>A step that is about to be flown, with the command already chosen.</summary>
internal readonly record struct Moment(double TimeS, double StepS, Pose Pose, Steering Steering);

/// <summary>What adds to a unicycle's velocity and turn rate for one step.</summary>
internal readonly record struct Push(Enu WindMps, double TurnErrorRadS);

internal interface IDisturbance
{
    /// <summary>Called once for each step, in order.</summary>
    Push At(in Moment moment);
}
