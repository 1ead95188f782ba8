// Draws a map's layers tilted, with the deck.gl that comes with pydeck. Places that are cut off
// stand up as columns, and the crews' trails fade.
import { loadLibrary, svgElement } from "./dom.js"
import { markAt } from "./marks.js"
import { sameItems } from "./scene.js"

export const TILT_DEGREES = 50
const COLUMN_PIXELS = 80
const TRAIL_SHARE = 0.35 // A trail fades over this share of the whole replay.

export class DeckPainter {
  /** Load deck.gl, and return a painter that draws `map` in the element `holder`. */
  static async load(holder, map, libraries, endHours) {
    if (!document.createElement("canvas").getContext("webgl2")) {
      throw new Error("The tilted view needs WebGL 2, which this browser does not offer.")
    }
    const gl = await loadLibrary("deck", libraries.deck)
    const { views, layers } = new gl.JSONConverter({ configuration: { classes: gl } }).convert(
      map.deck,
    )
    const deck = new gl.Deck({ parent: holder, views, viewState: { target: [0, 0, 0], zoom: 0 } })
    return new DeckPainter(holder, map, deck, layers, endHours)
  }

  constructor(holder, map, deck, layers, endHours) {
    this.holder = holder
    this.map = map
    this.deck = deck
    this.layers = layers
    this.endHours = endHours
    this.icons = new Map()
    // A column's height is relative to the largest item of its layer.
    this.largest = map.layers.map(({ items }) =>
      items.reduce((most, item) => Math.max(most, item.size ?? 0), 1),
    )
  }

  /** Draw a frame. `shown` holds the items of each layer. */
  paint(shown, { aim, size }, hour) {
    const viewState = {
      target: [aim.x, aim.y, 0],
      zoom: Math.log2(aim.scale),
      rotationX: TILT_DEGREES,
      rotationOrbit: 0,
    }
    const changing = {
      currentTime: hour,
      trailLength: TRAIL_SHARE * this.endHours,
      elevationScale: 1 / aim.scale,
    }
    this.layers = this.layers.map(layer => {
      const i = parseInt(layer.id) // The id starts with the index of the scene's layer.
      if (this.shown && sameItems(shown[i], this.shown[i])) return layer.clone(changing)
      return layer.clone({ ...changing, data: this.rows(i, shown[i]) })
    })
    this.shown = shown
    // Waiting for the picture keeps frames from piling up where there is no GPU.
    return new Promise(onAfterRender => {
      this.deck.setProps({
        width: size[0],
        height: size[1],
        viewState,
        layers: this.layers,
        onAfterRender,
      })
      setTimeout(onAfterRender, 1000)
    })
  }

  /** Return the items of layer `i` as the rows of data that deck.gl takes. */
  rows(i, items) {
    const { symbol, isMark } = this.map.layers[i]
    if (!isMark) return items.map(({ points, hours }) => ({ path: points, hours }))
    return items.toReversed().map(({ points: [at], text = "", size, colour }) => {
      const height = COLUMN_PIXELS * (size / this.largest[i]) ** 2
      return { at, text, height, size: 1.25 * (size ?? symbol.size), icon: this.icon(i, colour) }
    })
  }

  /** Return the mark of layer `i` in a colour, as an icon for deck.gl. */
  icon(i, colour) {
    const id = `${i} ${colour}`
    if (!this.icons.has(id)) {
      const { symbol } = this.map.layers[i]
      const viewBox = [-0.625, -0.625, 1.25, 1.25].map(share => share * symbol.size).join(" ")
      const mark = markAt({ ...symbol, opacity: 1 }, [0, 0], symbol.size, colour)
      const svg = svgElement("svg", { viewBox, width: 48, height: 48 }, mark)
      const url = `data:image/svg+xml,${encodeURIComponent(new XMLSerializer().serializeToString(svg))}`
      this.icons.set(id, { id, url, width: 48, height: 48 })
    }
    return this.icons.get(id)
  }

  remove() {
    this.deck.finalize()
    this.holder.replaceChildren()
  }
}
