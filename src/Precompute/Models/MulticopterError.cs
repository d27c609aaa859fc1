using System.Runtime.CompilerServices;
using SafePath.Core.Tracking;
using SafePath.Precompute.LevelSets;

namespace SafePath.Precompute.Models;

/// <summary>One horizontal axis of a multicopter's tracking error, predicted one delay ahead.</summary>
internal readonly struct MulticopterError : IDynamics
{
    public const int Accel = 0;
    public const int Velocity = 1;
    public const int Position = 2;

    private readonly float _drag;
    private readonly float _perLag;
    private readonly float _control;
    private readonly float _pushOnVelocity;
    private readonly float _pushOnPosition;
    private readonly float _slip;

    public MulticopterError(ErrorBudget budget, double controlMps2, double pushMps2, double slipMps)
    {
        // Holding a command for a step acts like half a step more of delay.
        ErrorStep delay = budget.Step(budget.Profile.DelayS + (budget.MaxStepS / 2));
        _drag = (float)budget.Profile.DragPerS;
        _perLag = (float)(1 / budget.Profile.LagS);
        _control = (float)controlMps2;
        _pushOnVelocity = (float)(pushMps2 * delay.VelocityKept);
        _pushOnPosition = (float)(pushMps2 * delay.VelocityPerAccel);
        _slip = (float)slipMps;
    }

    public double MaxRate(Grid grid, int axis) => axis switch
    {
        Accel => (grid[Accel].LargestMagnitude + _control) * _perLag,
        Velocity => grid[Accel].LargestMagnitude + (_drag * grid[Velocity].LargestMagnitude) + _pushOnVelocity,
        _ => grid[Velocity].LargestMagnitude + _pushOnPosition + _slip,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T Hamiltonian<T>(in Stencil<T> at)
        where T : unmanaged, ILanes<T>
    {
        T accel = at.State(Accel);
        T feedback = at.Least(Accel, ((T)(-_control) - accel) * _perLag, ((T)_control - accel) * _perLag);
        return feedback + T.Max(Pushed(at, _pushOnVelocity, _pushOnPosition), Pushed(at, -_pushOnVelocity, -_pushOnPosition));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Pushed<T>(in Stencil<T> at, float onVelocity, float onPosition)
        where T : unmanaged, ILanes<T>
    {
        T velocity = at.State(Velocity);
        return at.Upwind(Velocity, at.State(Accel) - (velocity * _drag) + onVelocity)
            + T.Max(at.Upwind(Position, velocity + (onPosition - _slip)), at.Upwind(Position, velocity + (onPosition + _slip)));
    }
}
