// The scenario in pixels, for drawing it and for finding what is under the pointer.
import {
  boundsOf,
  clamp,
  distanceBetween,
  nearestOnLine,
} from "../../../figures/maps/web/camera.js"
import { wrapLongitude } from "./view.js"

export const ROAD_STATES = ["open", "slowed", "walked", "closed"]
const PARALLEL_GAP_PIXELS = 14
const CIRCLE_CORNERS = 72
const GRIP_MARGIN_PIXELS = 36
const GRIP_REACH_PIXELS = 6

/**
 * Return the items in view, by type. Each has a `pixel`, or a `line` of pixels. An item occurs more
 * than once if the map is zoomed out so far that the world repeats.
 *
 * `handles` reshape the selected zone, `grips` move a hazard, and `ghosts` outline one that moves.
 */
export function layOut(shown, view, selected) {
  const withPixel = item => view.pixelsOf([item.x, item.y]).map(pixel => ({ ...item, pixel }))
  const withOutline = zone => view.linesOf(zoneOutline(zone, view)).map(line => ({ ...zone, line }))
  const selectedZone = selected?.type === "zone" ? shown.zones.get(selected.id) : null
  const movableHazards = shown.tools.includes("break") ? shown.hazards : []
  return {
    nodes: [...shown.nodes.values()].flatMap(withPixel),
    links: linkLines(shown, view),
    failures: shown.failures.flatMap(withPixel),
    zones: [...shown.zones.values()].flatMap(withOutline),
    grips: movableHazards.map((hazard, index) => hazardGrip(hazard, index, view)),
    ghosts: shown.hazards.flatMap(hazard => movedOutlines(hazard, view)),
    roads: roadLines(shown.roads, view),
    handles: selectedZone ? zoneHandles(selectedZone, view) : [],
  }
}

/**
 * Return the grip by which a hazard is dragged, since the hazard itself may fill the map. A grip
 * that would be out of view stays near the edge, each at its own distance from it.
 */
function hazardGrip({ id, x, y, dx = 0, dy = 0 }, index, view) {
  const [width, height] = view.size
  const [middleX] = view.toPoint([width / 2, 0])
  const [left, top] = view.toPixel([wrapLongitude(x, middleX), y])
  const margin = GRIP_MARGIN_PIXELS * (1 + index)
  const inView = [clamp(left, margin, width - margin), clamp(top, margin, height - margin)]
  const [gripX, gripY] = view.toPoint(inView)
  return { id, label: `Drag to move ${id}`, pixel: view.toPixel([gripX + dx, gripY + dy]) }
}

/** Return the outlines of a hazard at the place to which it is being dragged, if it is. */
function movedOutlines({ outlines, dx, dy }, view) {
  if (dx === undefined) return []
  const moved = outlines.map(outline => outline.map(([x, y]) => [x + dx, y + dy]))
  return moved.flatMap(outline => view.linesOf(outline)).map(line => ({ line }))
}

/** Return the links with their lines. Parallel links are bent apart, each by its `offset`. */
function linkLines({ nodes, links }, view) {
  const bundles = new Map()
  for (const link of links.values()) {
    if (!nodes.has(link.source) || !nodes.has(link.target)) continue
    // Straight links between the same nodes form a bundle. A link with a route is on its own.
    const ends = [link.source, link.target].sort()
    const key = JSON.stringify(link.via.length ? [...ends, link.id] : ends)
    if (!bundles.has(key)) bundles.set(key, [])
    bundles.get(key).push(link)
  }
  return [...bundles.values()].flatMap(bundle => {
    const from = nodes.get(bundle[0].source)
    const to = nodes.get(bundle[0].target)
    const lines = view.linesOf(view.unwrap([[from.x, from.y], ...bundle[0].via, [to.x, to.y]]))
    return bundle.flatMap((link, index) => {
      const offset = (index - (bundle.length - 1) / 2) * PARALLEL_GAP_PIXELS
      return lines.map(line => ({ ...link, line: offset ? bentAside(line, offset) : line, offset }))
    })
  })
}

/** Return a line with the same ends, whose middle part lies `offset` pixels to one side. */
function bentAside(line, offset) {
  const start = line[0]
  const end = line.at(-1)
  const dx = end[0] - start[0]
  const dy = end[1] - start[1]
  const side = offset / (distanceBetween(start, end) || 1)
  const bend = share => [start[0] + share * dx - side * dy, start[1] + share * dy + side * dx]
  return [start, bend(0.15), bend(0.85), end]
}

/**
 * Return the roads with their lines. There can be thousands, so the same array is returned until
 * the roads or the camera change.
 */
function roadLines(roads, view) {
  if (!roads) return []
  if (roads.viewKey !== view.viewKey) {
    roads.viewKey = view.viewKey
    roads.laidOut = []
    for (const state of ROAD_STATES) {
      for (const points of roads.lines[state]) {
        points.bounds ??= boundsOf(points)
        for (const line of view.linesOf(points, points.bounds)) {
          roads.laidOut.push({ id: state, state, line })
        }
      }
    }
  }
  return roads.laidOut
}

/** Return the points around a polygon or a circle. */
function zoneOutline(zone, view) {
  if (zone.kind === "polygon") return view.unwrap([...zone.points, zone.points[0]])
  return Array.from({ length: CIRCLE_CORNERS }, (_, i) =>
    view.destination([zone.x, zone.y], zone.radius_km, (2 * Math.PI * i) / CIRCLE_CORNERS),
  )
}

/** Return a handle at each corner of a polygon, or one at the eastern edge of a circle. */
function zoneHandles(zone, view) {
  const points = zone.points ?? [view.destination([zone.x, zone.y], zone.radius_km, Math.PI / 2)]
  return points.flatMap((point, corner) =>
    view.pixelsOf(point).map(pixel => ({ id: zone.id, corner, pixel })),
  )
}

/** Return whether a pixel is in a polygon: a ray from it then crosses an odd number of edges. */
function isInPolygon([x, y], corners) {
  const crossings = corners.filter(([x1, y1], i) => {
    const [x2, y2] = corners.at(i - 1)
    const spansRay = Math.min(y1, y2) <= y && y < Math.max(y1, y2)
    return spansRay && x < x1 + ((y - y1) * (x2 - x1)) / (y2 - y1)
  })
  return crossings.length % 2 === 1
}

/**
 * Return the nearest item within `reach` pixels, with its `type`, or null. The `types` are tried in
 * order, so an item of an earlier type wins over a nearer one of a later type.
 */
export function hitTest(layout, pixel, types, reach) {
  for (const type of types) {
    let nearest = null
    let nearestDistance = reach
    for (const item of layout[`${type}s`]) {
      if (item.id === undefined) continue // A new link has no id until the server gives it one.
      let distance = distanceBetween(pixel, item.pixel ?? nearestOnLine(pixel, item.line))
      if (type === "zone" && isInPolygon(pixel, item.line)) distance = 0
      if (type === "grip") distance -= GRIP_REACH_PIXELS
      if (distance <= nearestDistance) {
        nearest = item
        nearestDistance = distance
      }
    }
    if (nearest) return { ...nearest, type }
  }
  return null
}
