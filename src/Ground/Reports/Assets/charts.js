
let cursors = [];

function drawAxes(svg, x, y, topM) {
  const ticks = (low, high, step) =>
    Array.from({ length: Math.floor(high / step) - Math.ceil(low / step) + 1 }, (_, i) => +((Math.ceil(low / step) + i) * step).toPrecision(12));
  for (const valueM of ticks(0, topM, roundDown(topM / 2))) {
    add(svg, "line", { class: "grid", x1: x(data.fromS), x2: x(data.untilS), y1: y(valueM), y2: y(valueM) });
    add(svg, "text", { x: x(data.fromS) - 5, y: y(valueM) + 4, "text-anchor": "end" }, metres(valueM));
  }
  for (const timeS of ticks(data.fromS, data.untilS, roundDown((data.untilS - data.fromS) / Math.max(2, svg.clientWidth / 150)))) {
    add(svg, "line", { class: "grid", x1: x(timeS), x2: x(timeS), y1: y(0), y2: y(0) + 4 });
    add(svg, "text", { x: x(timeS), y: y(0) + 16, "text-anchor": "middle" }, `${timeS} s`);
  }
}

// Each line is [style, rows of [time, metres]]. Whatever is above the top is cut off.
function drawChart(svg, { lines, topM, remark, mark }) {
  if (!svg) return;
  const [left, right, top, bottom] = [46, svg.clientWidth - 16, 18, svg.clientHeight - 20];
  const x = (timeS) => left + ((timeS - data.fromS) / (data.untilS - data.fromS)) * (right - left);
  const y = (valueM) => bottom - Math.min(valueM / topM, 100) * (bottom - top);
  svg.replaceChildren();
  drawAxes(svg, x, y, topM);
  const frame = { x: left, y: top, width: right - left, height: bottom - top + 1 };
  const plot = add(svg, "svg", { ...frame, viewBox: Object.values(frame).join(" ") });
  for (const [style, rows] of lines) add(plot, "polyline", { class: style, points: pointList(rows.map(([t, m]) => [x(t), y(m)])) });
  if (mark) add(svg, "circle", { class: "dot", cx: x(mark[0]), cy: y(Math.min(mark[1], topM)), r: 4 });
  if (remark) add(svg, "text", { class: "remark", x: right, y: 12, "text-anchor": "end" }, remark);
  const line = add(svg, "line", { class: "cursor", y1: top, y2: bottom });
  cursors.push((timeS) => line.setAttribute("transform", `translate(${x(timeS)})`));
  svg.onclick = (event) => seek(data.fromS + ((event.clientX - svg.getBoundingClientRect().left - left) / (right - left)) * (data.untilS - data.fromS));
}

// The scale stops at three times the limit, so that a vehicle blown away does not flatten the rest.
function drawErrorChart(kind, vehicle, errors, limit) {
  const highest = (rows) => rows.reduce((best, row) => (row[1] > best[1] ? row : best), [0, 0]);
  const [limitM, [peakS, peakM]] = [highest(limit)[1], highest(errors)];
  const topM = 1.1 * clamp(peakM, limitM, 3 * limitM);
  drawChart(byId(`${kind}-${vehicle.id}`), {
    lines: [["limit", limit], [`solid ${vehicle.colour}`, errors]],
    topM,
    remark: peakM > topM ? `off the chart: ${metres(peakM)} at ${peakS.toFixed(1)} s` : "",
  });
}

function drawCharts() {
  cursors = [];
  const level = (valueM, fromS = data.fromS, untilS = data.untilS) => [[fromS, valueM], [untilS, valueM]];
  for (const v of data.vehicles) {
    const tube = [...level(v.columnM, data.fromS, v.trackFromS), ...level(v.radiusM, v.trackFromS, v.trackUntilS), ...level(v.columnM, v.trackUntilS)];
    drawErrorChart("true", v, v.trueError, tube);
    drawErrorChart("estimate", v, v.estimateError, level(v.boundM, v.trackFromS, v.trackUntilS));
    drawErrorChart("height", v, v.heightError, level(v.halfHeightM));
  }
  if (!data.closest) return;
  const farthestM = [...data.plannedSpacing, ...data.trueSpacing].reduce((most, row) => Math.max(most, row[1]), 0);
  drawChart(byId("spacing"), {
    lines: [["limit", level(data.separationM)], ["dashed", data.plannedSpacing], ["solid", flown ? data.trueSpacing : data.tubeSpacing]],
    topM: 1.1 * Math.max(data.separationM, Math.min(farthestM, 8 * Math.max(data.separationM, data.closest.distanceM))),
    mark: [data.closest.timeS, data.closest.distanceM],
  });
}
