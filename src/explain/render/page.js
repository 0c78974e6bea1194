"use strict";
const byId = (id) => document.getElementById(id);
const steps = document.querySelectorAll("template.step");
const panels = document.querySelectorAll("template.panel");
const whole = document.querySelector("main");
let step = 0;

function show(wanted) {
  step = Math.max(0, Math.min(wanted, steps.length - 1));
  byId("caption").replaceChildren(steps[step].content.cloneNode(true));
  for (const side of ["inputs", "work"]) {
    const numbers = steps[step].dataset[side].split(" ").filter(Boolean);
    byId(side).replaceChildren(...numbers.map((number) => panels[number].content.cloneNode(true)));
  }
  byId("count").textContent = `step ${step + 1} of ${steps.length}`;
  byId("place").value = step + 1;
}

function setStepping(isStepping) {
  whole.hidden = isStepping;
  for (const id of ["stepper", "back", "next", "place", "count"]) byId(id).hidden = !isStepping;
  byId("mode").textContent = isStepping ? "Show the whole solution" : "Step through it";
}

byId("back").onclick = () => show(step - 1);
byId("next").onclick = () => show(step + 1);
byId("place").max = steps.length;
byId("place").oninput = (event) => show(event.target.value - 1);
byId("mode").onclick = () => setStepping(!whole.hidden);
document.addEventListener("keydown", (event) => {
  const wanted = { ArrowLeft: step - 1, ArrowRight: step + 1, Home: 0, End: steps.length - 1 }[event.key];
  if (wanted === undefined || !whole.hidden || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  show(wanted);
});
document.querySelector("nav").hidden = false;
setStepping(true);
show(0);
