// The grid of solvers side by side: a cell for each map, and cards for those that have no plan.
import { element } from "./dom.js"
import { planSwatch } from "./panel.js"

const CELLS_IN_TWO_COLUMNS = 4

/** Return the cells in order. With more than four, the solvers that refused share cells in twos. */
export function cellsOf({ panels, offer }, maps) {
  const cell = panel => (panel.map == null ? cardCell([panel], offer) : maps[panel.map].root)
  const refused = panels.filter(panel => panel.offer)
  if (panels.length <= CELLS_IN_TWO_COLUMNS) return panels.map(cell)
  const cells = panels.filter(panel => !panel.offer).map(cell)
  for (let i = 0; i < refused.length; i += 2) cells.push(cardCell(refused.slice(i, i + 2), offer))
  return cells
}

/** Set the grid's numbers of columns and rows for this many cells. */
export function shapeGrid(root, cells) {
  const columns = cells > CELLS_IN_TWO_COLUMNS ? 3 : Math.min(2, cells)
  root.style.setProperty("--columns", columns)
  root.style.setProperty("--rows", Math.ceil(cells / columns))
}

function cardCell(panels, onOffer) {
  return element("div", { className: "cards" }, ...panels.map(panel => card(panel, onOffer)))
}

/**
 * Return the card of a solver without a plan. It says why, and may have a button that calls
 * `onOffer`.
 */
function card(panel, onOffer) {
  const title = element(
    "span",
    { className: "title" },
    planSwatch(panel),
    element("b", {}, panel.title),
  )
  const body = element("div", { className: "card-body" }, element("p", {}, panel.words))
  if (panel.offer) body.append(element("button", { onclick: onOffer }, panel.offer))
  const made = element("section", { className: "card" }, element("header", {}, title), body)
  made.classList.toggle("busy", panel.busy)
  return made
}
