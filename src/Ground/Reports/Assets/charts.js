
let cursors = [];

function drawAxes(svg, x, y, [fromS, untilS], topM) {
  const ticks = (low, high, step) =>
    Array.from({ length: Math.floor(high / step) - Math.ceil(low / step) + 1 },
      (_, i) => +((Math.ceil(low / step) + i) * step).toPrecision(12));
  for (const valueM of ticks(0, topM, roundDown(topM / 2))) {
    add(svg, "line", { class: "grid", x1: x(fromS), x2: x(untilS), y1: y(valueM), y2: y(valueM) });
    add(svg, "text", { x: x(fromS) - 5, y: y(valueM) + 4, "text-anchor": "end" }, metres(valueM));
  }
  for (const timeS of ticks(fromS, untilS, roundDown((untilS - fromS) / Math.max(2, svg.clientWidth / 150)))) {
    add(svg, "line", { class: "grid", x1: x(timeS), x2: x(timeS), y1: y(0), y2: y(0) + 4 });
    add(svg, "text", { x: x(timeS), y: y(0) + 18, "text-anchor": "middle" }, `${timeS} s`);
  }
}

// Each line is [style, rows of [time, metres]]. Whatever is above the top is cut off.
function drawChart(svg, { lines, topM, remark, mark, span = [data.fromS, data.untilS] }) {
  const [left, right, top, bottom] = [64, svg.clientWidth - 26, 20, svg.clientHeight - 22];
  const x = (timeS) => left + ((timeS - span[0]) / (span[1] - span[0])) * (right - left);
  const y = (valueM) => bottom - Math.min(valueM / topM, 100) * (bottom - top);
  svg.replaceChildren();
  drawAxes(svg, x, y, span, topM);
  const frame = { x: left, y: top, width: right - left, height: bottom - top + 1 };
  const plot = add(svg, "svg", { ...frame, viewBox: Object.values(frame).join(" ") });
  for (const [style, rows] of lines) add(plot, "polyline", { class: style, points: pointList(rows.map(([t, m]) => [x(t), y(m)])) });
  if (mark) add(svg, "circle", { class: "dot", cx: x(mark[0]), cy: y(Math.min(mark[1], topM)), r: 4 });
  if (remark) add(svg, "text", { class: "remark", x: right, y: 14, "text-anchor": "end" }, remark);
  const line = add(plot, "line", { class: "cursor", y1: top, y2: bottom });
  cursors.push((timeS) => line.setAttribute("transform", `translate(${x(timeS)})`));
  svg.onclick = (event) =>
    seek(span[0] + ((event.clientX - svg.getBoundingClientRect().left - left) / (right - left)) * (span[1] - span[0]));
}

// The scale stops at three times the limit, so that a vehicle blown away does not flatten the rest.
function drawErrorChart(kind, vehicle, errors, limit, span) {
  const svg = byId(`${kind}-${vehicle.id}`);
  if (!svg) return;
  const highest = (rows) => rows.reduce((best, row) => (row[1] > best[1] ? row : best), [0, 0]);
  const [limitM, [peakS, peakM]] = [highest(limit)[1], highest(errors)];
  const topM = 1.1 * (limitM > 0 ? clamp(peakM, limitM, 3 * limitM) : Math.max(peakM, data.separationM / 10));
  const remark = peakM > topM ? `off the chart: ${metres(peakM)} at ${seconds(peakS)}` : "";
  drawChart(svg, { lines: [["limit", limit], [`solid ${vehicle.colour}`, errors]], topM, remark, span });
}

const level = (valueM, fromS = data.fromS, untilS = data.untilS) => [[fromS, valueM], [untilS, valueM]];

function drawErrorCharts(v) {
  if (isUnicycle(v)) {
    const span = [v.departS, Math.max(v.arriveS, shownTrack(v).at(-1)[0])];
    return drawErrorChart("true", v, v.trueError, v.radiusM > 0 ? level(v.radiusM) : [], span);
  }
  const tube = [...level(v.columnM, data.fromS, v.trackFromS), ...level(v.radiusM, v.trackFromS, v.handBackS),
    ...level(v.columnM, v.handBackS)];
  drawErrorChart("true", v, v.trueError, tube);
  drawErrorChart("estimate", v, v.estimateError, level(v.boundM, v.trackFromS, v.handBackS));
  drawErrorChart("height", v, v.heightError, level(v.halfHeightM));
}

function drawCharts() {
  cursors = [];
  data.vehicles.filter((v) => v.trueError).forEach(drawErrorCharts);
  if (!data.closest) return;
  const farthestM = [...data.plannedSpacing, ...data.trueSpacing].flat().reduce((most, row) => Math.max(most, row[1]), 0);
  const runs = (style, all) => all.map((rows) => [style, rows]);
  drawChart(byId("spacing"), {
    lines: [["limit", level(data.separationM)], ...runs("dashed", data.plannedSpacing),
      ...runs("solid", [...data.trueSpacing, ...data.tubeSpacing])],
    topM: 1.1 * Math.max(data.separationM, Math.min(farthestM, 8 * Math.max(data.separationM, data.closest.distanceM))),
    mark: [data.closest.timeS, data.closest.distanceM],
  });
}
