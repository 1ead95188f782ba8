// Dragging a job with a mouse or a pen. A finger scrolls the board, and uses the job's card.
import { element } from "../../../../figures/maps/web/dom.js"

const DRAG_PX = 5
const EDGE_PX = 24

/**
 * Return where a job would be dropped at the pointer, or null if it cannot be dropped there.
 *
 * That is `{ tray: true }`, or a crew's `row` with the id of the job that it would go `before`
 * (null for the end) and the pixel `left` at which to show that.
 */
function dropTarget(root, jobs, job, { clientX, clientY }) {
  const under = root.getRootNode().elementFromPoint(clientX, clientY)
  if (under?.closest(".tray")) return job.optional && job.crew ? { tray: true } : null
  const row = under?.closest(".row")
  if (!row) return null
  const others = [...row.querySelectorAll(".job")].filter(button => button.value !== job.id)
  const isAfterPointer = button =>
    clientX < button.getBoundingClientRect().left + button.offsetWidth / 2
  const next = others.find(button => jobs.get(button.value).free && isAfterPointer(button))
  if (next) return { row, before: next.value, left: next.offsetLeft }
  const last = others.at(-1)
  return { row, before: null, left: last ? last.offsetLeft + last.offsetWidth : 0 }
}

/** Return whether a drop in a row would leave the job where it is. */
function isAlreadyAt(job, { row, before }) {
  const ids = [...row.querySelectorAll(".job")].map(button => button.value)
  if (!ids.includes(job.id)) return false
  const following = ids[ids.indexOf(job.id) + 1] ?? null
  return following === before
}

/** Return how many pixels to scroll along one axis, for a pointer that is outside a range. */
function scrollStep(position, low, high) {
  if (position < low) return -EDGE_PX
  if (position > high) return EDGE_PX
  return 0
}

function scrollAtTheEdges(scroller, { clientX, clientY }) {
  const box = scroller.getBoundingClientRect()
  if (clientY >= box.bottom) return // The pointer is on its way to the tray.
  const namesRight = scroller.querySelector(".name").getBoundingClientRect().right
  scroller.scrollBy(
    scrollStep(clientX, namesRight, box.right - EDGE_PX),
    scrollStep(clientY, box.top + EDGE_PX, box.bottom - EDGE_PX),
  )
}

/** Follow a press on a job's button. `send` gets the command of a drop, and Escape gives up. */
export function startDrag(root, jobs, button, press, send) {
  const job = jobs.get(button.value)
  const caret = element("div", { className: "caret" })
  const label = element("div", { className: "carried" }, job.name)
  const listeners = new AbortController()
  let target = null

  /** Mark the dragged job, the crews that cannot take it and the tray, or remove those marks. */
  function showDragging(isDragging) {
    button.classList.toggle("dragged", isDragging)
    for (const row of root.querySelectorAll(".row")) {
      row.classList.toggle("unable", isDragging && !job.able.includes(row.crew))
    }
    root.querySelector(".tray").classList.toggle("target", isDragging && Boolean(target?.tray))
  }

  function stop() {
    listeners.abort()
    caret.remove()
    label.remove()
    showDragging(false)
  }

  function onMove(event) {
    const hasStarted = label.isConnected
    const distance = Math.hypot(event.clientX - press.clientX, event.clientY - press.clientY)
    if (!hasStarted && distance < DRAG_PX) return
    scrollAtTheEdges(root.querySelector(".scroller"), event)
    target = dropTarget(root, jobs, job, event)
    label.style.left = `${event.clientX + 10}px`
    label.style.top = `${event.clientY + 10}px`
    root.append(label)
    caret.remove()
    if (target?.row) {
      caret.style.left = `${target.left}px`
      target.row.querySelector(".lane").append(caret)
    }
    showDragging(true)
  }

  function onDrop() {
    stop()
    if (target?.tray) {
      send({ kind: "leave_out", job: job.id })
    } else if (target?.row && !isAlreadyAt(job, target)) {
      send({ kind: "move", job: job.id, crew: target.row.crew, before: target.before })
    }
  }

  function onKey(event) {
    if (event.key === "Escape") stop()
  }

  const options = { signal: listeners.signal }
  window.addEventListener("pointermove", onMove, options)
  window.addEventListener("pointerup", onDrop, options)
  window.addEventListener("pointercancel", stop, options)
  window.addEventListener("keydown", onKey, options)
}
