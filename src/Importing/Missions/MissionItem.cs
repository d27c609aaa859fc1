namespace SafePath.Importing.Missions;

/// <summary>A MAVLink mission item.</summary>
/// <param name="Number">As the ground station shows it, and as a jump names it.</param>
/// <param name="Params">All seven, with NaN for one that is not set.</param>
internal sealed record MissionItem(Place File, int Number, MavCommand Command, int Frame, double[] Params, bool AutoContinue)
{
    public Place Place => File.Part("item", Number);

    /// <summary>Null where the vehicle is to stay where it is. Only for a command that takes a position.</summary>
    public LatLon? Position =>
        Params[4] is 0 or double.NaN && Params[5] is 0 or double.NaN ? null : LatLon.Checked(Params[4], Params[5], Place);

    public double AltitudeM => Params[6];

    /// <summary>Counted from 1 as MAVLink does, and zero if it is not set.</summary>
    public double Param(int number) => double.IsNaN(Params[number - 1]) ? 0 : Params[number - 1];
}
