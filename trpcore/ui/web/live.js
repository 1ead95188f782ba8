// Asks the server whether somebody else has changed the scenario: see trpcore/ui/live.py.
const POLL_EVERY_MS = { alone: 5_000, current: 500, behind: 300 }
const LONGEST_ANSWER_MS = 10_000

// This state is kept on the window, because a page switch mounts the component anew.
window.trpLive ??= {}
const live = window.trpLive

/** Return whether the page is connected and idle, with no click or drag under way. */
function mayRedraw() {
  const ready = '[data-test-connection-state="CONNECTED"][data-test-script-state="notRunning"]'
  return document.querySelector(ready) && !live.isPressed
}

/** Return whether the tab is "alone", "current" or "behind". */
async function askServer() {
  if (!live.holder.isConnected || !mayRedraw()) return "current"
  try {
    const answer = await fetch(live.address, { signal: AbortSignal.timeout(LONGEST_ANSWER_MS) })
    return await answer.json()
  } catch {
    return "alone" // connection.js deals with a lost server.
  }
}

async function poll() {
  const freshness = await askServer()
  if (freshness === "behind" && mayRedraw()) live.redraw()
  pollIn(POLL_EVERY_MS[freshness] ?? POLL_EVERY_MS.alone)
}

function pollIn(milliseconds) {
  clearTimeout(live.timer)
  live.timer = setTimeout(poll, milliseconds)
}

function notePress(event) {
  live.isPressed = event.buttons > 0
}

/** Poll `address` while `holder` is on the page, and call `redraw` whenever the tab is behind. */
export function followOthers(holder, address, redraw) {
  if (!live.holder) {
    for (const type of ["pointerdown", "pointermove", "pointerup", "pointercancel"]) {
      window.addEventListener(type, notePress, true)
    }
  }
  live.holder = holder
  live.address = address
  live.redraw = redraw
  pollIn(POLL_EVERY_MS.behind)
}
