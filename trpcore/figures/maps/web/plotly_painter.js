// The layers that change, drawn by Plotly in pixels. Plotly works through all the traces of a
// figure with each frame, so they are spread over a stack of small figures, and a frame goes only
// to those that differ. That is what keeps a large replay fluid.
import { element, loadLibrary } from "./dom.js"
import { markPixel, sameItems } from "./scene.js"

const AT_ONCE = {
  mode: "immediate",
  frame: { duration: 0, redraw: false },
  transition: { duration: 0 },
}
const TRACES_PER_FIGURE = 2
const FIGURES_PER_FRAME = 4
const MS_PER_ITEM = 4 // During play, a figure waits this long for each item before it is redrawn.

/** Escape the characters that Plotly would read as markup. */
const escapeForPlotly = text => text.replace(/[&<>$%]/g, letter => `&#${letter.charCodeAt(0)};`)

export class PlotlyPainter {
  /** Load Plotly, and return a painter that draws `map` in the element `holder`. */
  static async load(holder, map, libraries) {
    const Plotly = await loadLibrary("Plotly", libraries.plotly)
    const figures = []
    map.layers.forEach((layer, i) => {
      if (!layer.items.length && !layer.tracks.length) return
      const last = figures.at(-1)
      const moves = Boolean(layer.part) // Layers that move with the crews get figures of their own.
      if (last?.moves !== moves || last.layers.length === TRACES_PER_FIGURE) {
        figures.push({ div: element("div"), layers: [], moves })
      }
      figures.at(-1).layers.push(i)
    })
    holder.replaceChildren(...figures.map(({ div }) => div))
    return new PlotlyPainter(holder, map, Plotly, figures)
  }

  constructor(holder, map, Plotly, figures) {
    this.holder = holder
    this.map = map
    this.Plotly = Plotly
    this.figures = figures
  }

  /** Redraw the figures whose items have changed. `shown` holds the items of each layer. */
  paint(shown, camera, _hour, playing) {
    const now = performance.now()
    const moved = this.viewKey !== camera.viewKey
    this.viewKey = camera.viewKey
    const differs = figure => figure.layers.some(i => !sameItems(shown[i], figure.shown[i]))
    let changed = this.figures.filter(figure => moved || differs(figure))
    if (playing && !moved) changed = this.dueAmong(changed, now)
    return Promise.all(changed.map(figure => this.drawFigure(figure, shown, camera, now)))
  }

  /**
   * Return the changed figures that this frame has time for. The top one, with the crews, is drawn
   * in every frame. The others take turns, and those that have waited longest go first.
   */
  dueAmong(changed, now) {
    const top = this.figures.at(-1)
    const waiting = changed.filter(figure => figure !== top && figure.due <= now)
    const chosen = waiting.sort((a, b) => a.due - b.due).slice(0, FIGURES_PER_FRAME)
    if (changed.includes(top)) chosen.push(top)
    return chosen
  }

  /** Update a figure's traces, or make the figure anew if it is new or its size has changed. */
  drawFigure(figure, shown, camera, now) {
    const { map, Plotly } = this
    const { div, layers } = figure
    const itemCount = layers.reduce((sum, i) => sum + shown[i].length, 0)
    figure.shown = shown
    figure.due = now + Math.min(2000, MS_PER_ITEM * itemCount)
    // A figure is slow to make, so it waits for its first item.
    if (!figure.size && itemCount === 0) return
    const data = layers.map(i => traceContent(map.layers[i], shown[i], camera))
    const size = String(camera.size)
    if (figure.size === size) return Plotly.animate(div, { data }, AT_ONCE)
    figure.size = size
    const traces = layers.map((i, j) => wholeTrace(map.layers[i], data[j]))
    return Plotly.newPlot(div, structuredClone(traces), pixelLayout(camera.size), {
      staticPlot: true,
    })
  }

  remove() {
    this.figures.forEach(({ div }) => this.Plotly.purge(div))
    this.holder.replaceChildren()
  }
}

/** Return a Plotly trace that has a layer's fixed look and its present content. */
function wholeTrace({ look, symbol, part }, content) {
  const trace = { ...look, ...content, meta: part ?? symbol.name }
  if (content.marker) {
    const line = { ...look.marker?.line, ...content.marker.line }
    trace.marker = { ...look.marker, ...content.marker, line }
  }
  return trace
}

/** Return a transparent Plotly layout whose axes are in pixels, from the top left corner. */
function pixelLayout([width, height]) {
  const xaxis = { range: [0, width], visible: false }
  const yaxis = { range: [height, 0], visible: false }
  const clear = { paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)" }
  const margin = { l: 0, r: 0, t: 0, b: 0 }
  return {
    width,
    height,
    xaxis,
    yaxis,
    margin,
    showlegend: false,
    font: { family: "inherit" },
    ...clear,
  }
}

/**
 * Return the points, colours and texts of a layer's trace. It always ends with a null, which is a
 * gap, since Plotly hides an empty trace until a full redraw.
 */
function traceContent({ symbol, isMark }, items, camera) {
  return isMark ? marksContent(symbol, items.toReversed(), camera) : linesContent(items, camera)
}

function linesContent(lines, camera) {
  const x = []
  const y = []
  for (const { points } of lines) {
    for (const point of points) {
      const [left, top] = camera.pixelOf(point)
      x.push(left)
      y.push(top)
    }
    x.push(null)
    y.push(null)
  }
  return { x: [...x, null], y: [...y, null] }
}

function marksContent(symbol, marks, camera) {
  const pixels = marks.flatMap(({ points }) =>
    points.map(point => markPixel(symbol, point, camera)),
  )
  const color = markValues(symbol, marks, "colour")
  const size = markValues(symbol, marks, "size")
  const content = {
    x: [...pixels.map(([left]) => left), null],
    y: [...pixels.map(([, top]) => top), null],
    marker: symbol.inside ? { size, line: { color } } : { size, color },
  }
  if (symbol.ink) content.text = [...marks.map(mark => escapeForPlotly(mark.text ?? "")), ""]
  return content
}

/**
 * Return a property's value for each mark and for the closing gap. If no mark has its own, return
 * just the symbol's, with which Plotly is much quicker.
 */
function markValues(symbol, marks, name) {
  if (!marks.some(mark => mark[name])) return symbol[name]
  return [...marks.map(mark => mark[name] ?? symbol[name]), symbol[name]]
}
