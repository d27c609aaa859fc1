
const map = { view: null, moving: null, captions: [] };
const showsHeights = data.vehicles.some((v) => !isUnicycle(v) || v.plan[0][3] !== 0);

function vehicleGroup(parent, vehicle) {
  const chosen = byId("highlight").value;
  return add(parent, "g", { class: `${vehicle.colour} ${chosen && +chosen !== vehicle.id ? "faded" : ""}` });
}

function drawRoute(view, vehicle) {
  const group = vehicleGroup(view.svg, vehicle);
  const inCrowd = crowded && +byId("highlight").value !== vehicle.id;
  group.classList.toggle("crowded", inCrowd);
  add(group, "title", {}, `Vehicle ${vehicle.id}, ${vehicle.method}`);
  if (vehicle.radiusM > 0 && !inCrowd)
    addTrack(view, group, "tube", vehicle.plan, { "stroke-width": 2 * vehicle.radiusM * view.pixelsPerM });
  for (const row of isUnicycle(vehicle) ? [] : [vehicle.plan[0], vehicle.plan.at(-1)])
    addCircle(view, group, "column", row.slice(1), vehicle.columnM);
  addCircle(view, group, "goal", vehicle.goal, vehicle.goal[2]);
  if (!inCrowd || !vehicle.truth.length) addTrack(view, group, "dashed", vehicle.plan);
  addTrack(view, group, "solid", vehicle.truth);
  for (const pixel of inCrowd ? [] : (vehicle.waypoints ?? []).map(view.toPixel))
    if (view.shows(pixel)) add(group, "circle", { class: "solid", cx: pixel[0], cy: pixel[1], r: 3 });
  addStart(view, group, vehicle);
}

function drawClosest(view, { ids, timeS, distanceM }) {
  const ends = data.vehicles.filter((v) => ids.includes(v.id)).map((v) => view.toPixel(positionAt(shownTrack(v), timeS)));
  if (ends.length < 2) return;
  const group = add(view.svg, "g", { id: "closest-mark", class: distanceM < data.separationM ? "alarm" : "" });
  add(group, "polyline", { class: "solid", points: pointList(ends) });
  for (const [cx, cy] of ends) add(group, "circle", { class: "solid", cx, cy, r: 3 });
  const [x, y] = [(ends[0][0] + ends[1][0]) / 2, Math.max(ends[0][1], ends[1][1]) + 22];
  if (view.shows([x, y]))
    add(group, "text", { x: clamp(x, 60, view.width - 60), y, "text-anchor": "middle" }, `closest: ${metres(distanceM)}`);
}

function drawMap(camera) {
  const view = (map.view = viewOf(byId("map"), camera));
  drawGround(view);
  for (const vehicle of data.vehicles.filter((v) => v.hazards?.length)) drawHazards(view, vehicleGroup(view.svg, vehicle), vehicle);
  for (const vehicle of data.vehicles) drawRoute(view, vehicle);
  if (data.closest) drawClosest(view, data.closest);
  drawScaleAndNorth(view);
  map.captions = [...view.svg.querySelectorAll("text")].map((text) => text.getBBox()).map((box) => [box.x, box.y + 11, box.width]);
  map.moving = add(view.svg, "g", { id: "moving" });
}

function stateOf(vehicle, timeS) {
  const at = positionAt(shownTrack(vehicle), timeS);
  const outside = vehicle.outside.some(([fromS, untilS]) => during(timeS, fromS, untilS));
  const unseen = data.flown && !vehicle.truth.length;
  const [lastS, , , lastUpM] = shownTrack(vehicle).at(-1);
  const height = unseen ? " · no track"
    : !isUnicycle(vehicle) && timeS > lastS && lastUpM > vehicle.halfHeightM ? " · last seen here"
    : showsHeights ? ` · ${(isUnicycle(vehicle) ? at[2] : Math.max(0, at[2])).toFixed(data.lengthDigits - 1)} m` : "";
  const label = `${vehicle.id}${height}${outside ? `, outside its ${vehicle.sets ? "set" : "tube"}` : ""}`;
  return { vehicle, at, outside, unseen, label, rank: 2 * (+byId("highlight").value === vehicle.id) + outside };
}

// The room that the plan keeps for a vehicle at this time.
function drawReserved(view, group, vehicle, timeS) {
  if (!existsOn(vehicle, [[vehicle.departS], [vehicle.arriveS]], timeS)) return;
  const planS = planTimeOf(vehicle, timeS);
  drawReserve(view, group, vehicle, planS);
  if (!vehicle.sets) return addCircle(view, group, "ring", positionAt(vehicle.plan, planS), radiusAt(vehicle, timeS));
  const stretch = Math.floor((vehicle.sets.length * (timeS - vehicle.departS)) / (vehicle.arriveS - vehicle.departS));
  addShape(view, group, "ring", vehicle.sets[clamp(stretch, 0, vehicle.sets.length - 1)], vehicle.unitM);
}

function addVehicle(view, parent, vehicle, timeS, scale = 1) {
  const [cx, cy] = view.toPixel(positionAt(shownTrack(vehicle), timeS));
  if (isUnicycle(vehicle)) addArrow(parent, "dot", [cx, cy], courseAt(shownTrack(vehicle), timeS), scale);
  else add(parent, "circle", { class: "dot", cx, cy, r: 4 * scale });
}

function drawVehicles(timeS) {
  const { view, moving } = map;
  moving.replaceChildren();
  byId("closest-mark")?.setAttribute("visibility", Math.abs(timeS - data.closest.timeS) < data.flightS / 50 ? "visible" : "hidden");
  for (const vehicle of data.vehicles.filter((v) => !isUnicycle(v) || during(timeS, v.departS, v.arriveS))) {
    drawReserved(view, vehicleGroup(moving, vehicle), vehicle, timeS);
  }
  const states = data.vehicles.filter((v) => existsOn(v, shownTrack(v), timeS)).map((v) => stateOf(v, timeS))
    .sort((a, b) => b.rank - a.rank);
  const few = states.filter((state) => view.shows(view.toPixel(state.at))).length <= 12;
  const taken = [...map.captions];
  for (const { vehicle, at, outside, unseen, label, rank } of states) {
    const marker = add(vehicleGroup(moving, vehicle), "g", { class: outside ? "alarm" : "" });
    const pixel = view.toPixel(at);
    if (view.shows(pixel)) {
      if (!unseen) addCircle(view, marker, "danger", at, data.separationM);
      if (!unseen) addVehicle(view, marker, vehicle, timeS, few ? 1 : 0.55);
      if (few || rank > 0) placeLabel(view, marker, pixel, label, taken);
    } else if (rank > 0) {
      const [right, down] = [pixel[0] - view.width / 2, pixel[1] - view.height / 2];
      const share = Math.min((view.width / 2 - 10) / Math.abs(right), (view.height / 2 - 10) / Math.abs(down));
      const edge = [view.width / 2 + share * right, view.height / 2 + share * down];
      addArrow(marker, "dot", edge, Math.atan2(-down, right));
      placeLabel(view, marker, edge, label, taken);
    }
  }
}
