// What every page with a workspace does in the browser: undo and redo, the message bar, and the
// scenario's key in the address. trpcore/ui/browser.py mounts it.
import { holdDownloads } from "./downloads.js"
import { followOthers } from "./live.js"
import { Outbox } from "./outbox.js"

const WRITER_KEY = "trp-writer"
const LONGEST_SEND_DELAY_MS = 10_000
const INPUTS_WITHOUT_TEXT = ["button", "checkbox", "file", "radio", "range", "submit"]
const ACTION_CONTROLS =
  '[data-testid="stButton"], [data-testid="stFormSubmitButton"], [role="option"]'
const NO_COOKIE = {
  id: "no-cookie",
  level: "warning",
  text: "This browser keeps neither cookies nor site data, so a refresh loses your work. Use Download to keep it.",
}

// This state is kept on the window, because a page switch mounts the component anew.
window.trpTab ??= { outbox: new Outbox(), closed: new Set() }
const tab = window.trpTab

/** Put the scenario's key in the address. Streamlit would add a step to the browser's history. */
function keepAddress({ name, value }) {
  const address = new URL(location.href)
  const shown = address.searchParams.get(name)
  if (shown === value) return
  // Home lists the scenarios far below the one that is open, so go up to the one just opened.
  if (shown) document.querySelector('[data-testid="stMain"]').scrollTo(0, 0)
  address.searchParams.set(name, value)
  history.replaceState(history.state, "", address)
}

function isTyping(event) {
  const target = event.composedPath()[0] // `event.target` stops at a shadow root.
  if (target.tagName === "INPUT") return !INPUTS_WITHOUT_TEXT.includes(target.type)
  return target.tagName === "TEXTAREA" || target.isContentEditable
}

/** Undo on Ctrl+Z, and redo on Ctrl+Shift+Z or Ctrl+Y. On a Mac, Cmd works with Z. */
function onKey(event) {
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isTyping(event)) return
  // A keyboard without Latin letters has its shortcuts where the US keyboard does.
  const isAscii = /^[ -~]$/.test(event.key)
  const key = isAscii ? event.key.toLowerCase() : event.code
  const isZ = key === "z" || key === "KeyZ"
  const isY = key === "y" || key === "KeyY"
  if (isZ) sendInstead(event, event.shiftKey ? "redo" : "undo")
  else if (isY && event.ctrlKey) sendInstead(event, "redo")
}

/** Close an error message at the next action, since it was about the action before. */
function closeErrorOnAction(event) {
  const isAction = event.type === "change" || event.target.closest?.(ACTION_CONTROLS)
  if (isAction && tab.bar?.message?.level === "error") closeMessage(tab.bar)
}

function onClick(event) {
  if (event.target.closest?.(".st-key-trp-undo button")) sendInstead(event, "undo")
  if (event.target.closest?.(".st-key-trp-redo button")) sendInstead(event, "redo")
}

/** Send an undo or a redo, and keep the event from the browser and from Streamlit. */
function sendInstead(event, kind) {
  event.preventDefault()
  event.stopPropagation()
  send({ kind })
}

function send(command) {
  tab.outbox.add(command)
  sendWhenDrawn(Date.now() + LONGEST_SEND_DELAY_MS)
}

/**
 * Send the pending commands once the page has been redrawn, or at the deadline. Every message
 * carries all widgets' values. Sent before the last undo is drawn, it would carry the undone value,
 * which the server would take for a new edit.
 */
function sendWhenDrawn(deadline) {
  clearTimeout(tab.sending)
  const idle = document.querySelector('[data-test-script-state="notRunning"]')
  const answered = !tab.outbox.pending.some(command => command.number <= tab.sent)
  if ((idle && answered) || Date.now() > deadline) {
    tab.sent = tab.outbox.count
    tab.outbox.flush()
  } else {
    tab.sending = setTimeout(() => sendWhenDrawn(deadline), 30)
  }
}

/**
 * Remember the id under which this tab made its changes, and give it to a new session. Undo takes
 * back only a tab's own changes, so without the id they could not be undone after a refresh.
 */
function keepWriter({ id, has_steps }, isNewSession) {
  try {
    const kept = sessionStorage.getItem(WRITER_KEY)
    if (has_steps) sessionStorage.setItem(WRITER_KEY, id)
    else if (isNewSession && kept) send({ kind: "resume", writer: kept })
  } catch {
    // A browser that refuses site data starts a new history at each refresh.
  }
}

/** Show a message in the bar, unless it has been closed. With null, hide the bar. */
function showMessage(bar, message) {
  const shown = message && !tab.closed.has(message.id) ? message : null
  if (bar.message?.id === shown?.id) return
  const text = bar.querySelector("p")
  clearTimeout(bar.timer)
  bar.message = shown
  bar.hidden = !shown
  text.textContent = shown?.text ?? ""
  if (!shown) return
  bar.className = `bar ${shown.level}`
  text.role = shown.level === "info" ? "status" : "alert"
  const close = () => closeMessage(bar)
  bar.querySelector("button").onclick = close
  const readingMs = 10_000 + 60 * shown.text.length
  if (shown.level === "info") bar.timer = setTimeout(close, readingMs)
}

function closeMessage(bar) {
  if (bar.message) tab.closed.add(bar.message.id)
  showMessage(bar, null)
}

/** Set up what lasts as long as the tab. */
function startTab(plotlyAddress) {
  holdDownloads()
  // Plotly is fetched while the server works out the first map.
  const prefetch = document.createElement("link")
  prefetch.rel = "prefetch"
  prefetch.href = plotlyAddress
  document.head.append(prefetch)
  window.addEventListener("keydown", onKey, true)
  for (const type of ["click", "change"]) window.addEventListener(type, closeErrorOnAction, true)
  window.addEventListener("click", onClick, true)
}

export default function ({ parentElement, data: [data], setStateValue }) {
  const session = tab.outbox.receipt?.session
  if (!session) startTab(data.plotly)
  keepAddress(data.address)
  tab.outbox.receive(data.receipt, message => setStateValue("message", message))
  followOthers(parentElement, data.live, () => setStateValue("behind", Date.now()))
  keepWriter(data.writer, session !== data.receipt.session)
  const message = data.message ?? (window.trpVisitor?.forgotten ? NO_COOKIE : null)
  tab.bar = parentElement.querySelector(".bar")
  showMessage(tab.bar, message)
}
