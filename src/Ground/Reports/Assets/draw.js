"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const byId = (id) => document.getElementById(id);
const clamp = (value, low, high) => Math.min(Math.max(value, low), high);

// Text goes in as text, never as markup.
function add(parent, tag, attributes = {}, text = "") {
  const element = parent.appendChild(document.createElementNS(parent.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return element;
}

const pointList = (pixels) => pixels.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`).join(" ");

// The largest of 1, 2 and 5 times a power of ten that is no more than the size.
function roundDown(size) {
  const power = 10 ** Math.floor(Math.log10(size));
  return power * ([5, 2].find((step) => step * power <= size) ?? 1);
}

const metres = (value) => (value >= 1000 ? `${+(value / 1000).toFixed(2)} km` : `${+value.toFixed(value < 100 ? data.lengthDigits : 0)} m`);
const seconds = (value) => `${(+value.toFixed(data.timeDigits)).toFixed(data.timeDigits)} s`;

// A track's rows are [time, east, north, up]. These are the two around a time, or the two at the nearer end.
function rowsAround(track, timeS) {
  let [low, high] = [0, track.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (track[middle][0] <= timeS) low = middle;
    else high = middle;
  }
  return [track[low], track[high]];
}

function positionAt(track, timeS) {
  const [from, to] = rowsAround(track, timeS);
  const share = to[0] > from[0] ? clamp((timeS - from[0]) / (to[0] - from[0]), 0, 1) : 0;
  return [1, 2, 3].map((axis) => from[axis] + share * (to[axis] - from[axis]));
}

function courseAt(track, timeS) {
  const [from, to] = rowsAround(track, timeS);
  return Math.atan2(to[2] - from[2], to[1] - from[1]);
}

// Times in the data are rounded.
const during = (timeS, fromS, untilS) => timeS >= fromS - 10 ** -(data.timeDigits + 1) && timeS <= untilS + 10 ** -(data.timeDigits + 1);

const isUnicycle = (vehicle) => "startRad" in vehicle;
const existsOn = (vehicle, track, timeS) => !isUnicycle(vehicle) || during(timeS, track[0][0], track.at(-1)[0]);
const radiusAt = (v, timeS) => (isUnicycle(v) || (timeS >= v.trackFromS && timeS <= v.handBackS) ? v.radiusM : v.columnM);
const shownTrack = (vehicle) => (vehicle.truth.length ? vehicle.truth : vehicle.plan);
const crowded = data.vehicles.length > 12;
