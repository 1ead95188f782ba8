// Leaving a field sends its value, so a click from there on a download button races the edit: the
// file would lack it, or fail as the button is replaced. Such a click waits for the page to rest.
const REST_MS = 200;
const RUN_EXPECTED_MS = 3_000; // Not all typing starts a run, and a very short run may not show.
const LONGEST_WAIT_MS = 10_000;

let typed = false;
let restsFrom = 0;

function isAtRest() {
  return document.querySelector('[data-test-script-state="notRunning"]') && Date.now() > restsFrom;
}

function clickAtRest(button, latest) {
  if (isAtRest() || Date.now() > latest) button.click();
  else setTimeout(clickAtRest, 20, button, latest);
}

function onDownload(event) {
  const button = event.target.closest?.('[data-testid="stDownloadButton"] button');
  if (!button || !event.isTrusted || isAtRest()) return;
  event.stopPropagation();
  clickAtRest(button, Date.now() + LONGEST_WAIT_MS);
}

function onLeavingAField() {
  if (typed) restsFrom = Date.now() + RUN_EXPECTED_MS;
  typed = false;
}

function onRunStartOrEnd() {
  typed = false;
  restsFrom = Date.now() + REST_MS;
}

export function holdDownloads() {
  const app = document.querySelector("[data-test-script-state]");
  new MutationObserver(onRunStartOrEnd).observe(app, { attributeFilter: ["data-test-script-state"] });
  window.addEventListener("input", () => (typed = true), true);
  window.addEventListener("focusout", onLeavingAField, true);
  window.addEventListener("click", onDownload, true);
}
