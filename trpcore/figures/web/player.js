// Plotly's Play, Pause and slider answer only to a pointer. This gives them the keyboard.
const SLIDER_KEYS = {
  ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1,
  PageDown: -10, PageUp: 10, Home: -Infinity, End: Infinity,
};

function describeControls(plot) {
  const [slider] = plot.layout?.sliders ?? [];
  const grip = plot.querySelector(".slider-grip-rect");
  if (!slider || !grip) return;
  for (const button of plot.querySelectorAll(".updatemenu-button:not([role])")) {
    Object.assign(button, { role: "button", tabIndex: 0 });
  }
  const at = slider.active ?? 0;
  Object.assign(grip, { role: "slider", tabIndex: 0, ariaLabel: "Hour of the replay" });
  Object.assign(grip, { ariaValueMin: 0, ariaValueMax: slider.steps.length - 1 });
  Object.assign(grip, { ariaValueNow: at, ariaValueText: slider.steps[at]?.label });
}

function onPlayerKey(event) {
  const { target, key } = event;
  if (target.matches?.(".updatemenu-button") && (key === "Enter" || key === " ")) {
    target.dispatchEvent(new MouseEvent("click"));
  } else if (target.matches?.(".slider-grip-rect") && key in SLIDER_KEYS) {
    const plot = target.closest(".js-plotly-plot");
    const { steps, active = 0 } = plot.layout.sliders[0];
    const step = steps[Math.min(steps.length - 1, Math.max(0, active + SLIDER_KEYS[key]))];
    window.Plotly.animate(plot, ...step.args).then(() => describeControls(plot));
  } else return;
  event.preventDefault();
}

// Plotly stops an animation by rejecting its promise with no reason, and nobody holds that promise.
function onRejection(event) {
  if (event.reason === undefined && document.querySelector(".updatemenu-button")) {
    event.preventDefault();
  }
}

export function servePlayers() {
  const describeAll = () => document.querySelectorAll(".js-plotly-plot").forEach(describeControls);
  // Cheaper than watching a playing figure for changes, and in time for every Tab.
  window.addEventListener("keydown", describeAll, true);
  window.addEventListener("keydown", onPlayerKey);
  window.addEventListener("unhandledrejection", onRejection);
}
