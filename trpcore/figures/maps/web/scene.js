// A scene at an hour, as maps/scene.py defines it; here one crew can also be followed.
import { distanceBetween, boundsOf } from "./camera.js"
import { FreeSpace } from "./labels.js"

const inPairs = flat =>
  Array.from({ length: flat.length / 2 }, (_, i) => [flat[2 * i], flat[2 * i + 1]])

/** Return a layer from the server's data, with its items' points in pairs and their boxes. */
export function unpackLayer(layer) {
  const items = layer.items.map(item => {
    const points = inPairs(item.points)
    return { since: -Infinity, until: Infinity, ...item, points, box: boundsOf(points) }
  })
  return { ...layer, items, isMark: !["line", "area"].includes(layer.symbol.shape) }
}

/** Return a map from the server's data, in which each layer holds its crews' tracks. */
export function unpackMap(map) {
  const leg = ([points, hours, until]) => ({ points: inPairs(points), hours, until })
  const tracks = map.tracks.map(track => ({ ...track, legs: track.legs.map(leg) }))
  const layers = map.layers.map(layer => ({
    ...unpackLayer(layer),
    tracks: layer.tracks.map(i => tracks[i]),
  }))
  return { ...map, tracks, layers }
}

/**
 * Return the index of the last of the sorted `hours` that is not after `hour`, or -1 if all are.
 */
export const indexAt = (hours, hour) => hours.findLastIndex(each => each <= hour)

/** Return the entry [since, text] that applies at an hour, or else the first. */
export const wordsAt = (lines, hour) => lines.findLast(([since]) => since <= hour) ?? lines[0]

const appearance = ({ points, text, size, colour }) =>
  String([points.length, points[0], points.at(-1), text, size, colour])

/**
 * Return whether two lists of items look the same. A crew's are made anew even while it stands
 * still.
 */
export const sameItems = (items, others) =>
  items.length === others.length &&
  items.every((item, i) => item === others[i] || appearance(item) === appearance(others[i]))

/** Return the pixel at which a mark of this symbol is drawn, which may be beside its place. */
export function markPixel({ offset: [right, down] = [0, 0] }, point, camera) {
  const [left, top] = camera.pixelOf(point)
  return [left + right, top + down]
}

/** Return the items of a layer that show at an hour. `followed` is a crew's id, or null. */
export function itemsAt(layer, hour, followed, camera) {
  if (layer.part) {
    const items = layer.tracks.flatMap(track => trackItems(track, layer.part, hour, followed))
    return layer.isMark ? clustered(items, layer.symbol, camera) : items
  }
  const items = layer.items.filter(item => {
    if (followed && item.crew && item.crew !== followed) return false
    const since = followed ? item.since : (item.shown_since ?? item.since)
    return since <= hour && hour < item.until
  })
  if (!layer.isMark) return items
  if (layer.symbol.clusters) return clustered(items, layer.symbol, camera)
  const space = new FreeSpace(camera.size)
  const size = 0.75 * layer.symbol.size
  // A mark with a text is left out if it would overlap an earlier one.
  return items.filter(({ text, points: [place] }) => {
    const pixel = camera.pixelOf(place)
    return text ? space.claim(pixel, [size, size]) : camera.isInView(pixel, 30)
  })
}

/** Return the crews' marks, merging those that would hide each other into one with a count. */
function clustered(crews, { size, colour }, camera) {
  const groups = []
  for (const crew of crews.filter(each => each.text)) {
    const near = ([first]) =>
      distanceBetween(camera.pixelOf(first.points[0]), camera.pixelOf(crew.points[0])) < 0.7 * size
    const group = groups.find(near)
    if (group) group.push(crew)
    else groups.push([crew])
  }
  const badges = groups.map(group => {
    if (group.length === 1) return group[0]
    const tip = group.map(crew => crew.tip).join(", ")
    return { ...group[0], colour, text: `×${group.length}`, tip }
  })
  return [...badges, ...crews.filter(each => !each.text)]
}

/** Return the trail behind a crew, its route ahead, or its own mark, as `part` says. */
function trackItems({ crew, badge, colour, legs, reach, notes }, part, hour, followed) {
  const faded = followed && followed !== crew
  if (faded && part !== "crew") return []
  const legsShown = followed ? Infinity : reach
  const done = legs.filter(leg => leg.until <= hour).length
  const [behind, ahead] = legs[done] ? splitLeg(legs[done], hour) : []
  if (part === "behind") {
    const trail = legs.slice(Math.max(0, done + 1 - legsShown), done)
    if (behind) trail.push(behind)
    return trail
  }
  if (!ahead) return []
  if (part === "ahead") return [ahead, ...legs.slice(done + 1, done + legsShown)]
  const [, , note] = notes.find(([since, until]) => since <= hour && hour < until) ?? []
  const mark = { points: [ahead.points[0]], tip: note ?? crew, colour }
  return [faded ? { ...mark, text: "", size: 10 } : { ...mark, text: badge, size: null }]
}

/** Return the part of a leg behind the crew at an hour, and the part ahead. */
function splitLeg({ points, hours }, hour) {
  const passed = indexAt(hours, hour) + 1
  const from = Math.max(0, passed - 1)
  const to = Math.min(passed, points.length - 1)
  const share = from === to ? 0 : (hour - hours[from]) / (hours[to] - hours[from])
  const here = points[from].map((start, axis) => start + share * (points[to][axis] - start))
  return [
    { points: [...points.slice(0, passed), here], hours: [...hours.slice(0, passed), hour] },
    { points: [here, ...points.slice(passed)] },
  ]
}
