
// The instant of its plan whose place a vehicle is over. A planned stop slows that clock to a halt.
const planTimeOf = (vehicle, timeS) => (vehicle.stop && timeS > vehicle.stop[0][0] ? positionAt(vehicle.stop, timeS)[0] : timeS);

// A reserve's rows are [time, east, north, radius], at the far end of its line. The near end is under the reference.
function drawReserve(view, group, vehicle, planS) {
  if (!vehicle.reserve || planS > vehicle.arriveS) return;
  const tip = positionAt(vehicle.reserve, planS);
  const [[x, y], [tipX, tipY], r] = [view.toPixel(positionAt(vehicle.plan, planS)), view.toPixel(tip), tip[2] * view.pixelsPerM];
  const transform = `translate(${x} ${y}) rotate(${(Math.atan2(tipY - y, tipX - x) * 180) / Math.PI})`;
  const width = Math.hypot(tipX - x, tipY - y) + 2 * r;
  const endangers = vehicle.hazards.some(([fromS, untilS]) => during(planS, fromS, untilS));
  if (r > 2) add(group, "rect", { class: `reserve ${endangers ? "endangers" : ""}`, x: -r, y: -r, width, height: 2 * r, rx: r, transform });
}

// The parts of a track at which a stop would endanger another vehicle.
function drawHazards(view, group, vehicle) {
  group.classList.toggle("crowded", crowded);
  for (const [fromS, untilS] of vehicle.hazards) {
    const [first, last] = [fromS, untilS].map((timeS) => [timeS, ...positionAt(vehicle.plan, timeS)]);
    addTrack(view, group, "hazard", [first, ...vehicle.plan.filter(([timeS]) => timeS > fromS && timeS < untilS), last]);
  }
}
