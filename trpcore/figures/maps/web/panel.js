// One map: the ground on a canvas, a painter's layers over it, and the names on top of all.
import { distanceBetween, nearestOnLine } from "./camera.js"
import { DeckPainter } from "./deck_painter.js"
import { element, setText, svgElement } from "./dom.js"
import { handleMap } from "./handling.js"
import { drawLabels } from "./labels.js"
import { PlotlyPainter } from "./plotly_painter.js"
import { itemsAt, markPixel, wordsAt } from "./scene.js"

const LARGE_MARK_PIXELS = 10
const MARK_REACH_PIXELS = 13
const LINE_REACH_PIXELS = 7
const PIXELS_FOR_A_NAME = 15_000
export const WHOLE_NUMBER = new Intl.NumberFormat("en", { maximumFractionDigits: 0 })

/** Return a sample of a plan's line, by which the reader matches its map to its curve. */
export function planSwatch({ color, dash }) {
  const dashes = { solid: "none", dot: "3 3" }[dash] ?? dash
  const line = svgElement("path", {
    d: "M0,4H26",
    stroke: color,
    "stroke-width": 3,
    "stroke-dasharray": dashes,
  })
  return svgElement("svg", { width: 26, height: 8, "aria-hidden": true }, line)
}

/** Return the damage up to an hour, interpolated between `points` of [hour, damage so far]. */
function totalAt(points, hour) {
  const passed = Math.max(
    0,
    points.findLastIndex(([at]) => at <= hour),
  )
  const [from, total] = points[passed]
  if (passed === points.length - 1) return total
  const [to, next] = points[passed + 1]
  return total + ((next - total) * (hour - from)) / (to - from)
}

export class Panel {
  constructor(player, map, plan) {
    this.root = player.part("panel-template").content.firstElementChild.cloneNode(true)
    this.part = name => this.root.querySelector(`.${name}`)
    this.player = player
    this.map = map
    this.plan = plan
    this.shown = []
    this.part("surface").ariaLabel =
      `${map.title ?? player.data.alt}: a map. The arrow keys, + and − move it.`
    if (plan) {
      this.part("title").append(planSwatch(plan), element("b", { title: map.title }, map.title))
    }
    if (plan?.twin) {
      this.part("title").append(element("span", { className: "twin" }, `= ${plan.twin}`))
    }
    const moved = () => player.moved()
    handleMap(this.part("surface"), player.camera, { moved, pointed: pixel => this.showTip(pixel) })
    this.part("zoom-in").onclick = () => this.zoom(1.6)
    this.part("zoom-out").onclick = () => this.zoom(1 / 1.6)
    this.part("fit").onclick = () => player.fit()
  }

  zoom(factor) {
    this.player.camera.zoom(factor)
    this.player.moved()
  }

  /** Copy the backdrop from `ground`, which is the first map's canvas, and draw the names. */
  paintGround(ground) {
    const { backdrop, camera, data } = this.player
    const canvas = this.part("ground")
    if (canvas !== ground) {
      canvas.width = ground.width
      canvas.height = ground.height
      canvas.getContext("2d").drawImage(ground, 0, 0)
    }
    backdrop.showControls(this.part, camera)
    drawLabels(this.part("labels"), camera, {
      marks: this.marksToAvoid(),
      names: data.names.map(([x, y, text, needed, side]) => ({
        pixel: camera.pixelOf([x, y]),
        text,
        needed,
        side,
      })),
      towns: backdrop.towns(camera),
      covers: ["map-buttons", "scale", "credit"].map(this.part),
      pixelsForAName: PIXELS_FOR_A_NAME,
    })
  }

  /** Return the large marks that the map opens with. Names avoid them, and stay put during play. */
  marksToAvoid() {
    const { camera, data, followed } = this.player
    const marks = []
    for (const layer of this.map.layers.filter(each => each.isMark)) {
      for (const item of itemsAt(layer, data.clock?.now ?? 0, followed, camera)) {
        const size = item.size ?? layer.symbol.size
        const pixel = markPixel(layer.symbol, item.points[0], camera)
        if (size >= LARGE_MARK_PIXELS) marks.push({ pixel, size })
      }
    }
    return marks
  }

  /** Draw the layers and the status line as they are at an hour. */
  async paint(hour) {
    const { camera, followed, tilted, data } = this.player
    const Painter = tilted ? DeckPainter : PlotlyPainter
    if (!(this.painter instanceof Painter)) {
      this.remove()
      const holder = this.part(tilted ? "tilted-layers" : "layers")
      this.painter = await Painter.load(holder, this.map, data.libraries ?? {}, data.clock?.end)
    }
    if (this.plan?.running_total) {
      setText(this.part("status"), WHOLE_NUMBER.format(totalAt(this.plan.running_total, hour)))
    } else if (this.map.events) {
      const [at, words] = wordsAt(this.map.events, hour)
      const [, status] = wordsAt(this.map.status, hour)
      setText(this.part("status"), status)
      setText(this.part("event"), `${this.player.clock.words(at)}: ${words}`)
    }
    this.shown = this.map.layers.map(layer => itemsAt(layer, hour, followed, camera))
    await this.painter.paint(this.shown, camera, hour, this.player.clock.playing)
  }

  /**
   * Return the layers that show an item. A mark that is hidden under a job's number does not count.
   */
  visibleLayers() {
    const isNumber = (item, layer) => item.text && !layer.part
    const numbered = this.map.layers.flatMap((layer, i) =>
      (this.shown[i] ?? []).filter(item => isNumber(item, layer)),
    )
    const covered = new Set(numbered.map(item => String(item.points)))
    const isVisible = item =>
      item.text || item.crew || item.points.length > 1 || !covered.has(String(item.points))
    return this.map.layers.filter((layer, i) =>
      this.shown[i]?.some(item => layer.symbol.offset || isVisible(item)),
    )
  }

  remove() {
    this.painter?.remove()
    this.painter = null
  }

  showTip(pixel) {
    const tip = this.part("tip")
    const words = pixel && this.tipAt(pixel)
    tip.hidden = !words
    if (!words) return
    tip.textContent = words
    tip.style.left = 0 // At the left edge, it has room for its whole width when it is measured.
    tip.style.left = `${Math.max(0, Math.min(pixel[0] + 12, this.player.camera.size[0] - tip.offsetWidth))}px`
    const topIfAbove = pixel[1] - tip.offsetHeight - 14
    tip.style.top = `${topIfAbove > 0 ? topIfAbove : pixel[1] + 20}px`
  }

  /**
   * Return the tooltip of the nearest mark, or else of the nearest line, or null. The top one wins
   * a tie.
   */
  tipAt(pixel) {
    const { backdrop } = this.player
    const shown = this.shown.flatMap((items, i) =>
      items.map(item => ({ ...item, symbol: this.map.layers[i].symbol })),
    )
    const items = [...backdrop.ground.flatMap(layer => layer.items), ...shown].filter(
      item => item.tip,
    )
    const marks = items.filter(item => item.points.length === 1)
    const lines = items.filter(item => item.points.length !== 1)
    return (
      this.nearestTip(marks, pixel, MARK_REACH_PIXELS) ??
      this.nearestTip(lines, pixel, LINE_REACH_PIXELS)
    )
  }

  /** Return the tooltip of the nearest item within `reach` pixels, or null. */
  nearestTip(items, pixel, reach) {
    let nearest = null
    let nearestDistance = reach
    for (const { points, tip, symbol = {} } of items) {
      const line = points.map(point => markPixel(symbol, point, this.player.camera))
      const distance = distanceBetween(pixel, nearestOnLine(pixel, line))
      if (distance <= nearestDistance) {
        nearest = tip
        nearestDistance = distance
      }
    }
    return nearest
  }
}
