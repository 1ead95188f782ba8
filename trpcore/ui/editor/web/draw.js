// Draws the scenario in SVG. All items of one kind share one path, which keeps a large network
// quick to drag. Names are inserted only as text, so that none can become markup.
import { distanceBetween, nearestOnLine } from "../../../figures/maps/web/camera.js"
import { drawLabels } from "../../../figures/maps/web/labels.js"
import { keyEntry, markPath, paintAttributes } from "../../../figures/maps/web/marks.js"
import { ROAD_STATES } from "./layout.js"

const PIXELS_FOR_A_NODE_NAME = 5000
const ALL_NAMED_BELOW_NODES = 30
const POWER_ABOVE_PIXELS = 13
const FOUR_ARROWS = "m-9 0h18m-3-3 3 3-3 3m-12-6-3 3 3 3m6-12v18m-3-3 3 3 3-3m-6-12 3-3 3 3"

/** The name of each path's symbol, by the path's class in editor.html. */
const SYMBOL_OF_PATH = {
  zones: "zone",
  spared: "spared",
  links: "link",
  down: "broken",
  nodes: "node",
  gateways: "gateway",
  dark: "cut_off",
  depots: "depot",
  cuts: "failure",
  digs: "dig",
  bypasses: "possible_bypass",
  "roads-closed": "closed_road",
  "on-battery": "on_battery",
  "no-power": "power_cut",
}

// These return SVG path data. An item has a `pixel` or a `line`, as layout.js gives them.
const pathPoint = pixel => `${pixel[0].toFixed(1)} ${pixel[1].toFixed(1)}`
const dotsPath = items => items.map(({ pixel }) => `M${pathPoint(pixel)}h0`).join("")
const linesPath = items => items.map(({ line }) => linePath(line)).join("")
const polygonsPath = items => items.map(({ line }) => `${linePath(line)}Z`).join("")
const marksPath = ({ shape, size }, items) =>
  items.map(({ pixel }) => markPath(shape, pixel, size)).join("")

/** Return the path data of a line, without the points that would fall on the same pixel. */
function linePath(line) {
  let previous = line[0]
  let path = `M${pathPoint(previous)}`
  for (const pixel of line) {
    if (distanceBetween(pixel, previous) > 1.5 || pixel === line.at(-1)) {
      path += `L${pathPoint(pixel)}`
      previous = pixel
    }
  }
  return path
}

/** Give each path the look of its symbol, and list the symbols that occur in the key. */
export function applySymbols(svg, key, { symbols, in_key, roads }) {
  for (const [className, symbol] of Object.entries(SYMBOL_OF_PATH)) {
    const path = svg.querySelector(`.${className}`)
    for (const [attribute, value] of Object.entries(paintAttributes(symbols[symbol]))) {
      path.setAttribute(attribute, value)
    }
  }
  const listed = [...in_key]
  if (roads?.lines.closed.length) listed.push(symbols.closed_road)
  key.replaceChildren(...listed.map(keyEntry))
}

/** Set the data of every path. `sketch` is the pixels of what the user is still drawing. */
export function drawScenario(svg, { layout, shown, selected, hovered, sketch }) {
  const { symbols } = shown
  const { nodes, links, zones, failures } = layout
  const highlighted = (type, items) => {
    const ids = [selected, hovered].filter(hit => hit?.type === type).map(hit => hit.id)
    return withIds(items, ids)
  }
  const markedLinks = [...highlighted("link", links), ...withIds(links, shown.picked_links)]
  const markedNodes = [...highlighted("node", nodes), ...withIds(nodes, shown.picked)]
  const cuts = failures.map(failure => ({ ...failure, pixel: cutPixel(failure, links) }))
  const digs = cuts.filter(cut => cut.dig)
  const gateways = nodes.filter(node => node.gateway)
  const cutOff = nodes.filter(node => node.dark)
  const depots = nodes.filter(node => node.crews)
  const onBattery = nodes.filter(node => node.power === "on_battery")
  const withoutPower = nodes.filter(node => node.power === "power_cut")
  const paths = {
    zones: polygonsPath(zones),
    "marked-lines": linesPath(markedLinks) + polygonsPath(highlighted("zone", zones)),
    links: linesPath(links.filter(link => !link.down && !link.temporary)),
    bypasses: linesPath(links.filter(link => link.temporary)),
    spared: linesPath(links.filter(link => link.spared)),
    down: linesPath(links.filter(link => link.down)),
    "marked-nodes": dotsPath(markedNodes),
    nodes: marksPath(symbols.node, nodes),
    gateways: marksPath(symbols.gateway, gateways),
    dark: marksPath(symbols.cut_off, cutOff),
    depots: marksPath(symbols.depot, depots),
    cuts: marksPath(symbols.failure, cuts),
    digs: marksPath(symbols.dig, digs),
    "on-battery": marksPath(symbols.on_battery, onBattery.map(powerMark)),
    "no-power": marksPath(symbols.power_cut, withoutPower.map(powerMark)),
    handles: dotsPath(layout.handles),
    ghosts: linesPath(layout.ghosts),
    grips: dotsPath(layout.grips),
    "grip-arrows": layout.grips.map(({ pixel }) => `M${pathPoint(pixel)}${FOUR_ARROWS}`).join(""),
    sketch: sketch.length ? linePath(sketch) : "",
    "sketch-corners": dotsPath(sketch.map(pixel => ({ pixel }))),
  }
  for (const [className, path] of Object.entries(paths)) {
    svg.querySelector(`.${className}`).setAttribute("d", path)
  }
  drawRoads(svg, layout.roads)
  svg.classList.toggle("road-map", Boolean(shown.roads?.on_map))
}

/** Draw the roads, unless these very roads are drawn already. */
function drawRoads(svg, roads) {
  if (svg.drawnRoads === roads) return
  svg.drawnRoads = roads
  for (const state of ROAD_STATES) {
    const path = linesPath(roads.filter(road => road.state === state))
    svg.querySelector(`.roads-${state}`).setAttribute("d", path)
  }
}

function withIds(items, ids) {
  const wanted = new Set(ids)
  return items.filter(item => wanted.has(item.id))
}

/** Return the mark for a node's loss of mains power, which is drawn just above the node. */
function powerMark({ pixel: [x, y] }) {
  return { pixel: [x, y - POWER_ABOVE_PIXELS] }
}

/** Return where to draw a cut. Parallel links are drawn apart, and their cuts go with them. */
function cutPixel(failure, links) {
  const link = links.find(each => each.offset && each.id === failure.link)
  return link ? nearestOnLine(failure.pixel, link.line) : failure.pixel
}

/** Label the nodes and the towns, as far as there is room. */
export function drawNames({ part, view, layout: { nodes, links, failures }, shown, backdrop }) {
  const { symbols } = shown
  // On other pages than the crews', their names would crowd out those of the places.
  const namesCrews = shown.tools.includes("depot")
  const names = byImportance(nodes, links).map(({ label, crews, pixel }) => ({
    pixel,
    text: crews && namesCrews ? `${label}: ${crews}` : label,
    needed: Boolean(crews) || nodes.length < ALL_NAMED_BELOW_NODES,
  }))
  const marks = [
    ...nodes.map(node => ({ pixel: node.pixel, size: nodeSymbol(node, symbols).size })),
    ...failures.map(({ pixel }) => ({ pixel, size: symbols.failure.size })),
    ...nodes
      .filter(node => node.power)
      .map(node => ({ ...powerMark(node), size: symbols.power_cut.size })),
  ]
  drawLabels(part("labels"), view, {
    names,
    towns: backdrop.towns(view),
    marks: marks.filter(mark => mark.size > 7),
    covers: [part("scale"), part("credit")],
    pixelsForAName: PIXELS_FOR_A_NODE_NAME,
  })
}

/** Return the nodes with the depots first, and then those with the most links. */
function byImportance(nodes, links) {
  const degree = new Map()
  for (const { source, target } of links) {
    for (const end of [source, target]) degree.set(end, (degree.get(end) ?? 0) + 1)
  }
  const importance = node => (node.crews ? 1000 : 0) + (degree.get(node.id) ?? 0)
  return nodes.toSorted((a, b) => importance(b) - importance(a))
}

/** Return the symbol that decides how much room a node takes. */
function nodeSymbol(node, symbols) {
  if (node.gateway) return symbols.gateway
  if (node.dark) return symbols.cut_off
  if (node.crews) return symbols.depot
  return symbols.node
}
