// A tab that has lost its server takes no input until it has caught up. It may get a new session,
// which knows none of the widgets on the page, and would drop what is entered into them.
const ACTIONS = '[data-testid="stButton"], [data-testid="stFormSubmitButton"], [role="option"]'
const ANSWER_MS = 4_000
const LONGEST_DRAWING_MS = 10_000 // A slow server that redraws a progress bar is never seen idle.

// This state is kept on the window, because a page switch mounts the component anew.
window.trpConnection ??= {
  caughtUp: true,
  requests: 0, // How many times the tab has asked for a run in order to catch up.
  answered: 0, // The number of the last such request that the server has answered.
  answeredAt: null,
  asked: false, // Whether a run has been asked for since the connection came back.
  inputPending: false, // Whether the user has entered something that has started no run yet.
  cutShort: false, // Whether there was such input when the connection broke.
}
const connection = window.trpConnection

const app = () => document.querySelector("[data-test-connection-state]")
const isConnected = () => app().dataset.testConnectionState === "CONNECTED"
const isIdle = () => app().dataset.testScriptState === "notRunning"

/** Cover the page with a notice. As a modal dialog, it blocks Streamlit's own dialogs too. */
function showNotice(words) {
  if (!connection.notice) {
    connection.notice = document.body.appendChild(document.createElement("dialog"))
    connection.notice.className = "trp-offline"
    connection.notice.role = "alertdialog"
    connection.notice.ariaLabel = "Connection"
    connection.notice.setAttribute("closedby", "none")
    connection.notice.oncancel = event => event.preventDefault()
  }
  connection.notice.textContent = words
  if (!connection.notice.open) connection.notice.showModal()
}

function onStateChange() {
  if (!isConnected()) {
    if (connection.caughtUp) connection.cutShort = connection.inputPending
    connection.caughtUp = false
    connection.asked = false
    connection.answeredAt = null
    showNotice("No connection to the server. This page goes on by itself when it is back.")
  } else if (!connection.caughtUp) {
    catchUp()
  }
  if (app().dataset.testScriptState === "running") connection.inputPending = false
}

/**
 * Note that the user has entered something. A dead connection looks open for a while, and loses it.
 */
function onEntry(event) {
  if (event.type === "input" || event.target.closest?.(ACTIONS)) connection.inputPending = true
}

/**
 * Ask for a run again if none came. Where runs overlap, one that ends late can wipe the request.
 */
function askAgainIfLost(number) {
  if (number !== connection.requests || connection.answered === number) return
  if (isIdle()) {
    connection.asked = false
    onStateChange()
  } else {
    setTimeout(() => askAgainIfLost(number), ANSWER_MS)
  }
}

/** Ask for a run, and remove the notice once that has drawn the whole page. */
function catchUp() {
  if (!connection.asked) {
    connection.asked = true
    showNotice("Catching up…")
    connection.requests += 1
    const number = connection.requests
    connection.send({ number, cut_short: connection.cutShort })
    setTimeout(() => askAgainIfLost(number), ANSWER_MS)
  } else if (connection.answered === connection.requests) {
    connection.answeredAt ??= Date.now()
    connection.caughtUp = isIdle() || Date.now() - connection.answeredAt > LONGEST_DRAWING_MS
    if (connection.caughtUp) connection.notice.close()
    else setTimeout(onStateChange, 500)
  }
}

/**
 * Watch the connection. `send` asks the server for a run, and `answered` is the number of the last
 * such request that it has received.
 */
export function watchConnection(answered, send) {
  if (!connection.send) {
    const attributeFilter = ["data-test-connection-state", "data-test-script-state"]
    new MutationObserver(onStateChange).observe(app(), { attributeFilter })
    for (const type of ["input", "click"]) window.addEventListener(type, onEntry, true)
  }
  connection.answered = answered
  connection.send = send
  // The request was lost with an earlier mount.
  if (answered !== connection.requests) connection.asked = false
  onStateChange()
}
