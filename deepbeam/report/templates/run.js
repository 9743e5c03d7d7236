"use strict";
const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const slider = byId("step");
const tabs = [...byId("tabs").children];
let timer = null;

function show(position = slider.valueAsNumber) {
  const view = tabs.find((tab) => tab.getAttribute("aria-pressed") === "true").textContent;
  const { pieces, frames } = data.views[view];
  const svg = frames[position].map((piece) => pieces[piece]).join("");
  const [left, bottom] = data.markers[position];
  slider.value = position;
  slider.setAttribute("aria-valuetext", data.labels[position]);
  byId("picture").src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  byId("picture").alt = `${view}. ${data.labels[position]}`;
  byId("label").textContent = data.labels[position];
  Object.assign(byId("marker").style, { left: `${left}%`, bottom: `${bottom}%` });
}

function stop() {
  clearInterval(timer);
  timer = null;
  byId("play").setAttribute("aria-pressed", "false");
}

function goTo(position) {
  stop();
  show(position);
}

function play() {
  byId("play").setAttribute("aria-pressed", "true");
  show(0);
  timer = setInterval(() => (slider.value === slider.max ? stop() : show(slider.valueAsNumber + 1)), 350);
}

function nearestStep(event) {
  const box = byId("inset").getBoundingClientRect();
  const distances = data.markers.map(([left, bottom]) =>
    Math.hypot(
      box.left + (left * box.width) / 100 - event.clientX,
      box.bottom - (bottom * box.height) / 100 - event.clientY,
    ),
  );
  return distances.indexOf(Math.min(...distances));
}

for (const chosen of tabs) {
  chosen.addEventListener("click", () => {
    for (const tab of tabs) tab.setAttribute("aria-pressed", tab === chosen);
    show();
  });
}
for (const jump of document.querySelectorAll("#jumps button")) {
  jump.addEventListener("click", () => goTo(Number(jump.value)));
}
slider.addEventListener("input", () => goTo(slider.valueAsNumber));
byId("inset").addEventListener("click", (event) => goTo(nearestStep(event)));
byId("play").addEventListener("click", () => (timer ? stop() : play()));
addEventListener("beforeprint", () => {
  for (const details of document.querySelectorAll("details")) details.open = true;
});
show();
