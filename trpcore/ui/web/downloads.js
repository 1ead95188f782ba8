// Leaving a field sends its value, so a click from there on a download button races the edit: the
// file would lack it, or fail as the button is replaced. Such a click waits until the page is idle.
const IDLE_AFTER_RUN_MS = 200
const RUN_EXPECTED_MS = 3_000 // Not all typing starts a run, and a very short run may not show.
const LONGEST_WAIT_MS = 10_000

let typed = false // Whether the user has typed since the last run.
let idleFrom = 0 // The time before which the page does not count as idle.

function isPageIdle() {
  return document.querySelector('[data-test-script-state="notRunning"]') && Date.now() > idleFrom
}

function clickWhenIdle(button, deadline) {
  if (isPageIdle() || Date.now() > deadline) button.click()
  else setTimeout(() => clickWhenIdle(button, deadline), 20)
}

function onDownload(event) {
  const button = event.target.closest?.('[data-testid="stDownloadButton"] button')
  if (!button || !event.isTrusted || isPageIdle()) return
  event.stopPropagation()
  clickWhenIdle(button, Date.now() + LONGEST_WAIT_MS)
}

function onTyping() {
  typed = true
}

function onLeavingAField() {
  if (typed) idleFrom = Date.now() + RUN_EXPECTED_MS
  typed = false
}

function onRunStartOrEnd() {
  typed = false
  idleFrom = Date.now() + IDLE_AFTER_RUN_MS
}

export function holdDownloads() {
  const app = document.querySelector("[data-test-script-state]")
  new MutationObserver(onRunStartOrEnd).observe(app, {
    attributeFilter: ["data-test-script-state"],
  })
  window.addEventListener("input", onTyping, true)
  window.addEventListener("focusout", onLeavingAField, true)
  window.addEventListener("click", onDownload, true)
}
