using System.Text.Json;
using Xunit.Abstractions;

namespace SafePath.EndToEnd.Tests;

/// <summary>The example hop, planned once and only if a test wants it.</summary>
public sealed class HopPlans : IDisposable
{
    private readonly TempFolder _folder = new();

    public string Folder
    {
        get
        {
            if (!Directory.Exists(_folder["plan"]))
            {
                Assert.Equal(0, Ran.Safepath("plan", Repository.Example("hop.scenario.json"), "-o", _folder["plan"]).ExitCode);
            }

            return _folder["plan"];
        }
    }

    public void Dispose() => _folder.Dispose();
}

public class Px4FaultTests(HopPlans plans, ITestOutputHelper output) : IClassFixture<HopPlans>
{
    [Px4Theory]
    [InlineData("link-loss", "handed-over", "silence")]
    [InlineData("service-crash", "handed-over", "restarted")]
    [InlineData("pilot-takeover", "handed-over", "taken-over")]
    [InlineData("gps-loss", "landed-early", "gps-lost")]
    [InlineData("overwind", "landed-early", "disturbance|left-table")]
    [InlineData("clock-step", "arrived", "")]
    public void A_fault_has_the_same_outcome_on_real_PX4_as_on_the_built_in_simulator(string fault, string outcome, string cause)
    {
        Ran builtIn = Fly(fault), px4 = Fly(fault, "--px4", Px4FactAttribute.BuildDir);

        Assert.Equal("px4", px4.Text("autopilot"));
        Assert.Equal(outcome, px4.Vehicles[0].GetProperty("outcome").GetString());
        Assert.All([builtIn, px4], ran => Assert.Contains(ran.Vehicles[0].GetProperty("guaranteeLostCause").ToString(), cause.Split('|')));
        Assert.True(px4.Json.GetProperty("fault").GetProperty("respondedAsRequired").GetBoolean());
        Assert.Equal(Ending(builtIn), Ending(px4));
    }

    private static string[] Ending(Ran ran)
    {
        JsonElement vehicle = ran.Vehicles[0];
        string[] keys = ["outcome", "guaranteeHeld", "disarmed"];
        return [ran.Text("verdict"), .. keys.Select(key => vehicle.GetProperty(key).ToString())];
    }

    private Ran Fly(string fault, params string[] more)
    {
        using var folder = new TempFolder();
        Ran ran = Ran.Safepath(["sitl", plans.Folder, "-o", folder.Root, "--fault", fault, "--json", .. more]);
        output.WriteLine(ran.Output);
        return ran;
    }
}
