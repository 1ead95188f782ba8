// The class puzzle's board, on which a student taps failures into an order. A move is kept here,
// and sent again, until the server confirms it: a message is lost silently when the connection
// breaks. It holds the whole order, so it does no harm if it arrives twice.
const REACH_PX = 28
const RESEND_MS = 2000

/** Return the failure's mark that a tap is on or nearest to, or null if none is within reach. */
function nearestSite(root, { clientX, clientY }) {
  let nearest = null
  let nearestDistance = REACH_PX
  for (const site of root.querySelectorAll("svg [data-job]")) {
    const { x, y, width, height } = site.getBoundingClientRect()
    const distance = Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY)
    const isOnMark = distance < width / 2 // On a large screen, a mark can be wider than the reach.
    if (distance < nearestDistance || (!nearest && isOnMark)) {
      nearest = site
      nearestDistance = distance
    }
  }
  return nearest
}

function markPressed(root, order) {
  for (const each of root.querySelectorAll("[data-job]")) {
    each.classList.toggle("pressed", order.includes(each.dataset.job))
  }
}

/**
 * Return the move that a tap makes, or null if it makes none. The tap is on a `job`, or on a button
 * that ends the turn, takes the last job back or starts again. `size` is the number of jobs.
 */
function moveFor(order, { job, do: action }, size) {
  if (job) return order.includes(job) ? null : { order: [...order, job] }
  if (action === "end") return order.length === size ? { order, end: true } : null
  if (action === "back") return { order: order.slice(0, -1) }
  return { order: [] }
}

/**
 * Give `shown` the contents of `wanted`, in place. An element that is replaced would lose the
 * focus, and any tap that is landing on it.
 */
function patch(shown, wanted) {
  const children = [...wanted.childNodes]
  while (shown.childNodes.length > children.length) shown.lastChild.remove()
  for (const [i, child] of children.entries()) {
    const old = shown.childNodes[i]
    if (!old) {
      shown.append(child)
    } else if (old.nodeName !== child.nodeName || child.nodeType !== Node.ELEMENT_NODE) {
      old.replaceWith(child)
    } else {
      copyAttributes(child, old)
      patch(old, child)
    }
  }
}

function copyAttributes(source, target) {
  for (const name of target.getAttributeNames()) {
    if (!source.hasAttribute(name)) target.removeAttribute(name)
  }
  for (const { name, value } of source.attributes) target.setAttribute(name, value)
}

function sendUntilConfirmed(root, attempt = 0) {
  clearTimeout(root.resending)
  if (!root.pending || !root.isConnected) return
  root.send({ ...root.pending, attempt }) // Streamlit reports only a value that has changed.
  root.resending = setTimeout(() => sendUntilConfirmed(root, attempt + 1), RESEND_MS)
}

export default function ({ parentElement, data, setStateValue }) {
  const root = parentElement.querySelector(".trp")
  const order = () => root.pending?.order ?? data.order
  root.send = move => setStateValue("move", move)
  if (!data.open || root.pending?.number <= data.confirmed) root.pending = null
  const wanted = document.createElement("div")
  wanted.innerHTML = data.markup
  patch(root, wanted)
  markPressed(root, order())
  root.onclick = event => {
    const pressed = event.target.closest("button") ?? nearestSite(root, event)
    if (!data.open || !pressed) return
    const move = moveFor(order(), pressed.dataset, data.size)
    if (!move) return
    root.moves = Math.max(root.moves ?? 0, data.confirmed) + 1
    root.pending = { ...move, number: root.moves }
    markPressed(root, order())
    sendUntilConfirmed(root)
  }
}
