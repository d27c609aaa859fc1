using System.Globalization;
using Microsoft.Extensions.Configuration;
using SafePath.Core;
using SafePath.Mavlink;
using SafePath.Onboard.Flight;
using SafePath.Onboard.Identification;
using SafePath.Onboard.Logging;

namespace SafePath.Onboard.Hosting;

/// <summary>The service's settings, validated before anything is opened.</summary>
internal sealed record OnboardOptions(LinkUrl Link, byte SystemId, string StateFolder, CompanionSettings Settings, long LogCapBytes)
{
    public const string Usage = """
        Usage: safepath-onboard --link URL --system-id N --state DIR [OPTION]...

          --link        The autopilot: serial:///dev/ttyAMA0:921600, udpin://HOST:PORT, udpout://HOST:PORT or tcpout://HOST:PORT
          --system-id   The vehicle's MAVLink system id, 1 to 254
          --state       Where the table, the plan and the logs are kept
          --controller  "autopilot" flies PX4's own position loop, for comparison and with no guarantee
          --clock       "simulated" trusts the autopilot's time with no check against GPS. Never for a real vehicle
          --log-cap     The most that all logs together may take, in MiB; 1024 unless given
          --identify    Fly no plan, but a pattern of acceleration steps once a pilot selects Offboard in a hover. Its limits:
                        --identify-radius M (20), --identify-speed MPS (6), --identify-accel MPS2 (4), --identify-duration S (60),
                        --identify-height M (10, the least)
        """;

    private const string Identify = "--identify";

    private static readonly string[] Keys =
    [
        "link", "system-id", "state", "controller", "clock", "log-cap",
        "identify-radius", "identify-speed", "identify-accel", "identify-duration", "identify-height",
    ];

    public static OnboardOptions Parse(string[] args)
    {
        bool identify = args.Contains(Identify);
        args = [.. args.Where(arg => arg != Identify)];

        // The configuration reader drops what it does not understand, and a dropped setting must not pass in silence.
        for (int i = 0; i < args.Length; i += args[i].Contains('=', StringComparison.Ordinal) ? 1 : 2)
        {
            string option = args[i].Split('=')[0];
            if (!Keys.Any(key => option == $"--{key}"))
            {
                throw new InputException($"Unknown option \"{option}\".");
            }

            if (!identify && option.StartsWith(Identify, StringComparison.Ordinal))
            {
                throw new InputException($"{option} needs {Identify}.");
            }

            if (option == args[i] && i + 1 == args.Length)
            {
                throw new InputException($"{option} needs a value.");
            }
        }

        IConfiguration settings = new ConfigurationBuilder().AddCommandLine(args).Build();
        string Required(string key) => settings[key] is { Length: > 0 } value ? value : throw new InputException($"--{key} is missing.");
        double Number(string key, double fallback, double min, double max) =>
            settings[key] is not { } text ? fallback
            : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && value >= min && value <= max
                ? value
                : throw new InputException($"--{key} must be a number from {min} to {max}, but is \"{text}\".");
        var usual = new PatternLimits();
        var pattern = new PatternLimits(
            Number("identify-radius", usual.RadiusM, 10, 200),
            Number("identify-speed", usual.SpeedMps, 4, 15),
            Number("identify-accel", usual.AccelMps2, 2, 8),
            Number("identify-duration", usual.DurationS, 30, 300),
            Number("identify-height", usual.LeastHeightM, 3, 100));
        return new OnboardOptions(
            LinkUrl.TryParse(Required("link"), out LinkUrl? link, out string? error) ? link : throw new InputException($"--link: {error}"),
            byte.TryParse(Required("system-id"), CultureInfo.InvariantCulture, out byte id) && id is > 0 and < 255
                ? id
                : throw new InputException($"--system-id must be from 1 to 254, but is \"{settings["system-id"]}\"."),
            Required("state"),
            new CompanionSettings(settings["controller"] switch
            {
                null or "table" => Controller.Table,
                "autopilot" => Controller.Autopilot,
                var other => throw new InputException($"--controller must be table or autopilot, but is \"{other}\"."),
            }, Clock: settings["clock"] switch
            {
                null or "gps" => ClockSource.Gps,
                "simulated" => ClockSource.Simulated,
                var other => throw new InputException($"--clock must be gps or simulated, but is \"{other}\"."),
            }, Pattern: identify ? pattern : null),
            (long)Number("log-cap", FlightLog.DefaultCapBytes >> 20, 64, 1e6) << 20);
    }
}
