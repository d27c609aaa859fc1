
const map = { svg: byId("map"), centre: [0, 0], pixelsPerM: 1, width: 0, height: 0, moving: null, captions: [] };

const toPixel = ([east, north]) => [
  map.width / 2 + (east - map.centre[0]) * map.pixelsPerM,
  map.height / 2 - (north - map.centre[1]) * map.pixelsPerM,
];
const trackPixels = (track) => pointList(track.map((row) => toPixel(row.slice(1))));
const onMap = ([x, y]) => x >= 0 && x <= map.width && y >= 0 && y <= map.height;

function extentOf(view) {
  const box = ([east, north], radiusM) => [[east - radiusM, north - radiusM], [east + radiusM, north + radiusM]];
  const plans = data.vehicles.flatMap((v) => [...v.plan.flatMap((row) => box(row.slice(1), v.columnM)), ...box(v.goal, v.goal[2])]);
  const truth = data.vehicles.flatMap((v) => v.truth.map((row) => row.slice(1)));
  const points = { plans, area: data.area, all: [...plans, ...data.area, ...truth] }[view];
  const range = (axis) => points.reduce(([low, high], p) => [Math.min(low, p[axis]), Math.max(high, p[axis])], [Infinity, -Infinity]);
  const [east, north] = [range(0), range(1)];
  return { centre: [(east[0] + east[1]) / 2, (north[0] + north[1]) / 2], size: [east[1] - east[0], north[1] - north[0]] };
}

function fitMap() {
  const { centre, size } = extentOf(byId("view").value);
  [map.width, map.height, map.centre] = [map.svg.clientWidth, map.svg.clientHeight, centre];
  map.pixelsPerM = 0.9 * Math.min(map.width / size[0], map.height / size[1]);
}

function vehicleGroup(parent, vehicle) {
  const chosen = byId("highlight").value;
  return add(parent, "g", { class: `${vehicle.colour} ${chosen && +chosen !== vehicle.id ? "faded" : ""}` });
}

function addCircle(parent, style, centreM, radiusM) {
  const [cx, cy] = toPixel(centreM);
  add(parent, "circle", { class: style, cx, cy, r: radiusM * map.pixelsPerM });
}

function drawZone(zone) {
  const corners = zone.polygon.map(toPixel);
  add(add(map.svg, "polygon", { class: "zone", points: pointList(corners) }), "title", {}, zone.name);
  const [x, y] = [0, 1].map((axis) => corners.reduce((sum, corner) => sum + corner[axis], 0) / corners.length);
  const letters = [...zone.name];
  const name = letters.length > 24 ? `${letters.slice(0, 23).join("")}…` : zone.name;
  add(map.svg, "text", { class: "alarm", x, y: y + 4, "text-anchor": "middle", "pointer-events": "none" }, name);
}

function drawRoute(vehicle) {
  const group = vehicleGroup(map.svg, vehicle);
  const [pad, landing] = [vehicle.plan[0].slice(1), vehicle.plan.at(-1).slice(1)];
  const [x, y] = toPixel(pad);
  if (data.vehicles.length > 12 && !byId("highlight").value) group.classList.add("crowded");
  add(group, "title", {}, `Vehicle ${vehicle.id}`);
  add(group, "polyline", { class: "tube", points: trackPixels(vehicle.plan), "stroke-width": 2 * vehicle.radiusM * map.pixelsPerM });
  addCircle(group, "column", pad, vehicle.columnM);
  addCircle(group, "column", landing, vehicle.columnM);
  addCircle(group, "goal", vehicle.goal, vehicle.goal[2]);
  add(group, "polyline", { class: "dashed", points: trackPixels(vehicle.plan) });
  add(group, "polyline", { class: "solid", points: trackPixels(vehicle.truth) });
  add(group, "rect", { class: "pad", x: x - 3.5, y: y - 3.5, width: 7, height: 7 });
}

function drawClosest({ ids, timeS, distanceM }) {
  const ends = data.vehicles.filter((v) => ids.includes(v.id)).map((v) => toPixel(positionAt(shownTrack(v), timeS)));
  if (ends.length < 2) return;
  const group = add(map.svg, "g", { id: "closest-mark", class: distanceM < data.separationM ? "alarm" : "" });
  add(group, "polyline", { class: "solid", points: pointList(ends) });
  for (const [cx, cy] of ends) add(group, "circle", { class: "solid", cx, cy, r: 3 });
  const [x, y] = [(ends[0][0] + ends[1][0]) / 2, Math.max(ends[0][1], ends[1][1]) + 20];
  if (onMap([x, y])) add(group, "text", { x: clamp(x, 60, map.width - 60), y, "text-anchor": "middle" }, `closest: ${metres(distanceM)}`);
}

function drawScaleAndNorth() {
  const lengthM = roundDown(Math.min(160, map.width / 3) / map.pixelsPerM);
  add(map.svg, "path", { class: "solid", d: `M12 ${map.height - 18}v6h${lengthM * map.pixelsPerM}v-6` });
  add(map.svg, "text", { x: 17, y: map.height - 19 }, metres(lengthM));
  add(map.svg, "path", { class: "dot", d: `M${map.width - 20} 26l7 20l-7 -5l-7 5z` });
  add(map.svg, "text", { x: map.width - 20, y: 21, "text-anchor": "middle" }, "N");
}

function drawMap() {
  map.svg.replaceChildren();
  add(map.svg, "polygon", { class: "area", points: pointList(data.area.map(toPixel)) });
  data.zones.forEach(drawZone);
  data.vehicles.forEach(drawRoute);
  if (data.closest) drawClosest(data.closest);
  drawScaleAndNorth();
  map.captions = [...map.svg.querySelectorAll("text")].map((text) => text.getBBox()).map((box) => [box.x, box.y + 11, box.width]);
  map.moving = add(map.svg, "g", { id: "moving" });
}

function stateOf(vehicle, timeS) {
  const [planned, at] = [positionAt(vehicle.plan, timeS), positionAt(shownTrack(vehicle), timeS)];
  const errorM = Math.hypot(at[0] - planned[0], at[1] - planned[1]);
  const outside = errorM > radiusAt(vehicle, timeS) || Math.abs(at[2] - planned[2]) > vehicle.halfHeightM;
  const unseen = flown && !vehicle.truth.length;
  const height = unseen ? "no track" : `${Math.max(0, at[2]).toFixed(1)} m`;
  const remark = outside ? `, ${errorM > radiusAt(vehicle, timeS) ? `${metres(errorM)} off plan` : "off height"}` : "";
  const rank = 2 * (+byId("highlight").value === vehicle.id) + outside;
  return { vehicle, planned, pixel: toPixel(at), outside, unseen, rank, label: `${vehicle.id} · ${height}${remark}` };
}

// A label that would cover another is left out; highlighting a vehicle brings its label back.
function placeLabel(group, [x, y], text, taken) {
  const width = 7 * text.length;
  const corners = [[x + 8, y - 8], [x + 8, y + 17], [x - 8 - width, y - 8], [x - 8 - width, y + 17]];
  const free = corners
    .map(([left, base]) => [clamp(left, 3, map.width - width - 3), clamp(base, 14, map.height - 5), width])
    .find(([left, base]) => taken.every(([l, b, w]) => Math.abs(base - b) > 13 || left > l + w || l > left + width));
  if (!free) return;
  taken.push(free);
  add(group, "text", { x: free[0], y: free[1] }, text);
}

function drawVehicles(timeS) {
  map.moving.replaceChildren();
  const taken = [...map.captions];
  for (const state of data.vehicles.map((vehicle) => stateOf(vehicle, timeS)).sort((a, b) => b.rank - a.rank)) {
    const group = vehicleGroup(map.moving, state.vehicle);
    addCircle(group, "ring", state.planned, radiusAt(state.vehicle, timeS));
    const marker = add(group, "g", { class: state.outside ? "alarm" : "" });
    if (onMap(state.pixel)) {
      if (!state.unseen) add(marker, "circle", { class: "dot", cx: state.pixel[0], cy: state.pixel[1], r: 4 });
      placeLabel(marker, state.pixel, state.label, taken);
    } else if (state.rank > 0) {
      const [right, down] = [state.pixel[0] - map.width / 2, state.pixel[1] - map.height / 2];
      const share = Math.min((map.width / 2 - 10) / Math.abs(right), (map.height / 2 - 10) / Math.abs(down));
      const [cx, cy, degrees] = [map.width / 2 + share * right, map.height / 2 + share * down, (Math.atan2(down, right) * 180) / Math.PI];
      add(marker, "path", { class: "dot", d: "M8 0l-15 7v-14z", transform: `translate(${cx} ${cy}) rotate(${degrees})` });
      placeLabel(marker, [cx, cy], state.label, taken);
    }
  }
}
