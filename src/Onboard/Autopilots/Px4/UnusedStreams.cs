namespace SafePath.Onboard.Autopilots.Px4;

/// <summary>
/// What PX4 streams by default in its Onboard and Normal modes and the service does not read. PX4 slows all streams alike to fit its
/// data rate, so each of these would take from the estimates. Some begin only in flight, which is why they are listed and not awaited.
/// </summary>
internal static class UnusedStreams
{
    /// <summary>MAVLink's message ids, roughly the costliest first.</summary>
    public static IReadOnlyList<uint> Ids { get; } =
    [
        30, 31, 105, 33, 32, // ATTITUDE, ATTITUDE_QUATERNION, HIGHRES_IMU, GLOBAL_POSITION_INT, LOCAL_POSITION_NED
        65, 36, 290, 291, 339, // RC_CHANNELS, SERVO_OUTPUT_RAW, ESC_INFO, ESC_STATUS, RAW_RPM
        83, 85, 87, 62, // ATTITUDE_TARGET, POSITION_TARGET_LOCAL_NED, POSITION_TARGET_GLOBAL_INT, NAV_CONTROLLER_OUTPUT
        141, 74, 231, 29, 241, // ALTITUDE, VFR_HUD, WIND_COV, SCALED_PRESSURE, VIBRATION
        111, 4, 8, // TIMESYNC (PX4's own requests; it still answers ours), PING, LINK_NODE_STATUS
        330, 132, 106, 246, // OBSTACLE_DISTANCE, DISTANCE_SENSOR, OPTICAL_FLOW_RAD, ADSB_VEHICLE
        124, 25, 296, 242, // GPS2_RAW, GPS_STATUS, GLOBAL_POSITION_SENSOR, HOME_POSITION
        265, 281, 284, 285, // MOUNT_ORIENTATION, GIMBAL_MANAGER_STATUS, GIMBAL_DEVICE_SET_ATTITUDE, GIMBAL_DEVICE_ATTITUDE_STATUS
        350, 250, 251, 254, // DEBUG_FLOAT_ARRAY, DEBUG_VECT, NAMED_VALUE_FLOAT, DEBUG
        360, 361, 380, // ORBIT_EXECUTION_STATUS, FIGURE_EIGHT_EXECUTION_STATUS, TIME_ESTIMATE_TO_TARGET
        147, 225, 371, 12920, // BATTERY_STATUS, EFI_STATUS, FUEL_STATUS, HYGROMETER_SENSOR
        12904, 12918, 435, // OPEN_DRONE_ID_SYSTEM, OPEN_DRONE_ID_ARM_STATUS, AVAILABLE_MODES
        247, 332, 340, // COLLISION, TRAJECTORY_REPRESENTATION_WAYPOINTS, UTM_GLOBAL_POSITION
        292, 441, 514, // ESC_EEPROM, GNSS_INTEGRITY, ESTIMATOR_SENSOR_FUSION_STATUS
    ];
}
