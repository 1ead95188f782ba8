// Names on a map: each touches its place or has a leader, and none covers another or a mark.
// maps/labels.py does the same for pictures of a fixed size.
import { distanceBetween } from "./camera.js"
import { svgElement } from "./dom.js"

const LINE_PIXELS = 15
const LEADER_PIXELS = 18
const MAX_LETTERS = 24
const PIXELS_FOR_A_TOWN = 14_000
const TOWN_GAP_PIXELS = 18
// The directions [right, down] in which a label may lie from its place, the best first.
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [0.7, -0.7],
  [-0.7, -0.7],
  [0.7, 0.7],
  [-0.7, 0.7],
]

let ruler = null // A canvas context, for measuring the width of text.

/** Keeps track of which parts of a view are taken by marks and labels. */
export class FreeSpace {
  constructor(size) {
    this.size = size
    this.boxes = []
  }

  /** Mark the box of this size around a pixel as taken. */
  take([x, y], [width, height]) {
    this.boxes.push([x - width / 2, y - height / 2, x + width / 2, y + height / 2])
  }

  isFree([x, y], [width, height]) {
    const left = x - width / 2
    const top = y - height / 2
    const right = x + width / 2
    const bottom = y + height / 2
    if (left < 0 || top < 0 || right > this.size[0] || bottom > this.size[1]) return false
    return !this.boxes.some(
      box => box[0] < right && left < box[2] && box[1] < bottom && top < box[3],
    )
  }

  /** Take a box around `middle` if it is in view and free, and return whether it was taken. */
  claim(middle, size) {
    const free = this.isFree(middle, size)
    if (free) this.take(middle, size)
    return free
  }
}

/**
 * Fill an SVG group with the `names` that fit, at most one for every `pixelsForAName`, and then
 * with towns. All have a `pixel`; `marks` also have a `size`. `covers` are elements over the map.
 */
export function drawLabels(group, camera, { names, towns, marks, covers, pixelsForAName }) {
  const space = new FreeSpace(camera.size)
  const area = camera.size[0] * camera.size[1]
  const frame = group.ownerSVGElement
  const { left, top } = frame.getBoundingClientRect()
  for (const { x, y, width, height } of covers.map(cover => cover.getBoundingClientRect())) {
    space.take([x - left + width / 2, y - top + height / 2], [width, height])
  }
  const visibleNames = names.filter(name => space.isFree(name.pixel, [1, 1]))
  for (const { pixel, size } of marks) space.take(pixel, [size, size])
  ruler ??= document.createElement("canvas").getContext("2d")
  ruler.font = `600 12.5px ${getComputedStyle(frame).fontFamily}`
  const placed = []
  const add = (name, kind) => {
    const ownMarks = marks.filter(mark => distanceBetween(mark.pixel, name.pixel) < 3)
    const radius = Math.max(5, ...ownMarks.map(mark => mark.size)) / 2
    const label = placeLabel(space, name, radius)
    if (label) placed.push(labelElement(label, name.pixel, kind))
  }
  for (const name of visibleNames) {
    if (name.needed || placed.length < area / pixelsForAName) add(name, "place")
  }
  const areaForTowns = Math.max(0, area - placed.length * pixelsForAName)
  const mostLabels = placed.length + areaForTowns / PIXELS_FOR_A_TOWN
  const isNode = town =>
    visibleNames.some(
      name => name.text === town.text || distanceBetween(name.pixel, town.pixel) < TOWN_GAP_PIXELS,
    )
  for (const town of towns.slice(0, 200)) {
    if (placed.length < mostLabels && !isNode(town) && space.claim(town.pixel, [5, 5])) {
      add(town, "town")
    }
  }
  group.replaceChildren(...placed)
}

/** Claim a free spot beside a place and return its label, or null if there is no such spot. */
function placeLabel(space, { text, pixel: [x, y], needed, side = 0 }, radius) {
  const letters = [...text]
  if (letters.length > MAX_LETTERS) text = `${letters.slice(0, MAX_LETTERS - 1).join("")}…`
  const width = ruler.measureText(text).width + 2
  const leaderLengths = needed ? [0, LEADER_PIXELS, 2 * LEADER_PIXELS] : [0]
  for (const leaderLength of leaderLengths) {
    for (const [right, down] of [SIDES[side], ...SIDES]) {
      const away = (radius + 2 + leaderLength) / Math.max(Math.abs(right), Math.abs(down))
      const near = [x + right * away, y + down * away]
      const middle = [
        near[0] + (Math.sign(right) * width) / 2,
        near[1] + (Math.sign(down) * LINE_PIXELS) / 2,
      ]
      if (space.claim(middle, [width, LINE_PIXELS])) {
        const leader = leaderLength ? `M${x + right * radius},${y + down * radius}L${near}` : null
        return { text, middle, leader }
      }
    }
  }
  return null
}

/** Return the SVG of a label: its text, its leader if it has one, and a dot if it names a town. */
function labelElement({ text, middle: [x, y], leader }, [cx, cy], kind) {
  const parts = [svgElement("text", { x, y }, text)]
  if (leader) parts.push(svgElement("path", { d: leader }))
  if (kind === "town") parts.push(svgElement("circle", { cx, cy, r: 2 }))
  return svgElement("g", { class: `label ${kind}` }, ...parts)
}
