
const player = { timeS: data.closest?.timeS ?? data.fromS, frame: null };

function seek(timeS) {
  player.timeS = clamp(timeS, data.fromS, data.untilS);
  byId("time").value = player.timeS;
  byId("clock").textContent = `${player.timeS.toFixed(1)} s`;
  if (map.moving) drawVehicles(player.timeS);
  for (const move of cursors) move(player.timeS);
}

function pause() {
  cancelAnimationFrame(player.frame);
  player.frame = null;
  byId("play").textContent = "Play";
}

function play() {
  if (player.timeS >= data.untilS) seek(data.fromS);
  byId("play").textContent = "Pause";
  let lastMs = null;
  const step = (nowMs) => {
    // A hidden tab gets no frames; do not leap ahead when it comes back.
    seek(player.timeS + (byId("pace").value * Math.min(nowMs - (lastMs ?? nowMs), 250)) / 1000);
    lastMs = nowMs;
    if (player.timeS < data.untilS) player.frame = requestAnimationFrame(step);
    else pause();
  };
  player.frame = requestAnimationFrame(step);
}

function changeMap(change) {
  change();
  drawMap();
  seek(player.timeS);
}

function layOut() {
  // A hidden frame has no width to draw in.
  if (map.svg.clientWidth < 100) return;
  drawCharts();
  changeMap(fitMap);
}

function showClosest() {
  pause();
  byId("highlight").value = "";
  changeMap(fitMap);
  seek(data.closest.timeS);
  map.svg.scrollIntoView({ block: "center" });
}

function dragMap(press) {
  let last = press;
  map.svg.setPointerCapture(press.pointerId);
  map.svg.onlostpointercapture = () => (map.svg.onpointermove = null);
  map.svg.onpointermove = (move) => {
    const [east, north] = [last.clientX - move.clientX, move.clientY - last.clientY].map((pixels) => pixels / map.pixelsPerM);
    changeMap(() => (map.centre = [map.centre[0] + east, map.centre[1] + north]));
    last = move;
  };
}

Object.assign(byId("time"), { min: data.fromS, max: data.untilS, oninput: (event) => seek(+event.target.value) });
byId("play").onclick = () => (player.frame === null ? play() : pause());
byId("view").onchange = () => changeMap(fitMap);
byId("highlight").onchange = () => changeMap(() => {});
byId("zoom-in").onclick = () => changeMap(() => (map.pixelsPerM = Math.min(1.6 * map.pixelsPerM, 400)));
byId("zoom-out").onclick = () => changeMap(() => (map.pixelsPerM /= 1.6));
byId("show-closest")?.addEventListener("click", showClosest);
map.svg.onpointerdown = dragMap;

// Open on the whole area, unless the plans would be lost in it.
byId("view").value = Math.max(...extentOf("area").size) <= 2 * Math.max(...extentOf("plans").size) ? "area" : "plans";
layOut();
new ResizeObserver(layOut).observe(map.svg);
