using System.Numerics;
using SafePath.Core.Frames;

namespace SafePath.Sitl.Physics;

/// <summary>
/// The Earth's field by the World Magnetic Model of 2025, to degree 10. PX4 takes the declination from its own copy of that model,
/// so a simpler field would turn its heading, and every acceleration with it.
/// </summary>
internal static class MagneticField
{
    private const double ReferenceRadiusM = 6_371_200;
    private const double EquatorRadiusM = 6_378_137;
    private const double Flattening = 1 / 298.257;

    // Gauss coefficients in nanotesla, by degree from 1 and by order from 0. They are NOAA's, and in the public domain.
    private static readonly int[][] G =
    [
        [-29352, -1411],
        [-2557, 2951, 1649],
        [1361, -2404, 1244, 454],
        [895, 800, 56, -281, 12],
        [-233, 369, 187, -139, -142, 21],
        [64, 64, 77, -116, -41, 15, -61],
        [80, -77, -9, 59, 16, 2, -11, 14],
        [23, 11, -18, 2, -22, 17, 15, -17, 1],
        [5, 8, 3, 0, -2, -13, 2, 9, -9, -13],
        [-1, -6, 0, 2, -1, -1, -1, 2, 1, -3, -4],
    ];

    private static readonly int[][] H =
    [
        [0, 4545],
        [0, -3134, -815],
        [0, -57, 238, -550],
        [0, 279, -134, 212, -376],
        [0, 45, 220, -123, 43, 106],
        [0, -18, 17, 49, -60, 11, 73],
        [0, -49, -14, -1, 23, -7, -25, -2],
        [0, 7, -13, 11, -10, 13, 1, -5, 4],
        [0, -25, 12, 8, -3, -5, 7, -1, 1, 10],
        [0, 3, 0, 2, 5, -9, 0, -4, -4, 1, -9],
    ];

    /// <summary>North, east and down: the slope of the potential, downhill.</summary>
    public static Vector3 GaussAt(GeoPoint place)
    {
        const double StepRad = 1e-5, GaussPerNanotesla = 1e-5;
        double geodetic = double.DegreesToRadians(place.LatDeg), lon = double.DegreesToRadians(place.LonDeg);
        double lat = geodetic - (Flattening * Math.Sin(2 * geodetic));
        double r = ((EquatorRadiusM * (1 - (Flattening * Math.Pow(Math.Sin(geodetic), 2)))) + place.AmslM) / ReferenceRadiusM;
        double north = (Potential(r, lat - StepRad, lon) - Potential(r, lat + StepRad, lon)) / r;
        double east = (Potential(r, lat, lon - StepRad) - Potential(r, lat, lon + StepRad)) / (r * Math.Cos(lat));
        double down = Potential(r + StepRad, lat, lon) - Potential(r - StepRad, lat, lon);
        return (float)(GaussPerNanotesla / (2 * StepRad)) * new Vector3((float)north, (float)east, (float)down);
    }

    /// <param name="r">In reference radii.</param>
    private static double Potential(double r, double lat, double lon)
    {
        var (sin, cos) = Math.SinCos(lat);
        double sum = 0, diagonal = 1;
        for (int m = 0; m <= G.Length; m++)
        {
            // Schmidt's semi-normalised Legendre functions, from the diagonal upwards in degree.
            diagonal *= m switch { 0 => 1, 1 => cos, _ => cos * Math.Sqrt(1 - (0.5 / m)) };
            var (before, legendre) = (0.0, diagonal);
            for (int n = m; n <= G.Length; n++)
            {
                if (n > 0)
                {
                    sum += Math.Pow(r, -n - 1) * legendre * ((G[n - 1][m] * Math.Cos(m * lon)) + (H[n - 1][m] * Math.Sin(m * lon)));
                }

                double next = (((2 * n) + 1) * sin * legendre) - (Math.Sqrt((n * n) - (m * m)) * before);
                (before, legendre) = (legendre, next / Math.Sqrt(((n + 1) * (n + 1)) - (m * m)));
            }
        }

        return sum;
    }
}
