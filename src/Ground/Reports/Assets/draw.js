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

const metres = (value) => (value >= 1000 ? `${+(value / 1000).toFixed(1)} km` : `${+value.toFixed(value < 100 ? 2 : 0)} m`);

// A track's rows are [time, east, north, up]. It stands still beyond its ends.
function positionAt(track, timeS) {
  let [low, high] = [0, track.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (track[middle][0] <= timeS) low = middle;
    else high = middle;
  }
  const spanS = track[high][0] - track[low][0];
  const share = spanS > 0 ? clamp((timeS - track[low][0]) / spanS, 0, 1) : 0;
  return [1, 2, 3].map((axis) => track[low][axis] + share * (track[high][axis] - track[low][axis]));
}

const flown = byId("events") !== null;
const radiusAt = (vehicle, timeS) => (timeS >= vehicle.trackFromS && timeS <= vehicle.trackUntilS ? vehicle.radiusM : vehicle.columnM);
const shownTrack = (vehicle) => (vehicle.truth.length ? vehicle.truth : vehicle.plan);
