// The base map, on a canvas. geo/basemap.py describes its tiles.
import { boundsOf } from "./camera.js"

const MAX_TILES_KEPT = 48

/**
 * Return the tiles of a level that are in view. `shift` moves one east, in degrees, as the world
 * repeats.
 */
export function tilesInView(camera, level) {
  const [west, south, east, north] = camera.bounds
  const across = 2 ** level // The number of tiles around the world.
  const found = []
  const index = degrees => Math.floor(((degrees + 180) / 360) * across)
  const firstRow = Math.max(0, index(-north))
  const lastRow = Math.min(across - 1, index(-south))
  for (let unwrapped = index(west); unwrapped <= index(east); unwrapped++) {
    for (let row = firstRow; row <= lastRow; row++) {
      const column = ((unwrapped % across) + across) % across
      found.push({ column, row, shift: (360 * (unwrapped - column)) / across })
    }
  }
  return found
}

/**
 * Return a tile's towns and shapes in map coordinates. A shape is stored as whole steps from point
 * to point.
 */
function unpackTile(tile, { steps, symbols }) {
  const shape = ([zoom, ...moves]) => {
    const points = []
    let x = 0
    let y = 0
    for (let i = 0; i < moves.length; i += 2) {
      x += moves[i]
      y += moves[i + 1]
      points.push([x / steps, y / steps])
    }
    return { zoom: zoom / 10, points, box: boundsOf(points) }
  }
  const towns = tile.towns.map(([text, x, y, people]) => ({
    text,
    people,
    place: [x / steps, y / steps],
  }))
  const unpacked = { towns }
  for (const kind of Object.keys(symbols)) unpacked[kind] = tile[kind].map(shape)
  return unpacked
}

/** Clear a canvas, and return its 2D context, scaled to draw in CSS pixels. */
export function clearedContext(canvas, camera) {
  const ratio = Math.min(2, window.devicePixelRatio || 1)
  canvas.width = Math.round(camera.size[0] * ratio)
  canvas.height = Math.round(camera.size[1] * ratio)
  const context = canvas.getContext("2d")
  context.scale(ratio, ratio)
  context.lineJoin = "round"
  context.lineCap = "round"
  return context
}

const near = (a, b, pixels) => Math.abs(a[0] - b[0]) + Math.abs(a[1] - b[1]) < pixels

/** Fill or stroke shapes, each with its `points`, its `box` and perhaps a `shift` eastwards. */
export function paintShapes(context, camera, symbol, shapes) {
  const [west, south, east, north] = camera.bounds
  context.beginPath()
  for (const { points, box, shift = 0 } of shapes) {
    const [left, bottom, right, top] = box
    if (left + shift > east || right + shift < west || bottom > north || top < south) continue
    let last = null
    const pixels = points.map(point => camera.pixelOf([point[0] + shift, point[1]]))
    for (const [i, pixel] of pixels.entries()) {
      // A point that hardly shows is left out, unless a long edge, such as a tile's, starts at it.
      if (last && near(pixel, last, 1.2) && pixels[i + 1] && near(pixel, pixels[i + 1], 4)) continue
      if (last) context.lineTo(...pixel)
      else context.moveTo(...pixel)
      last = pixel
    }
    if (points.length === 1) context.lineTo(last[0] + 0.01, last[1]) // The round ends make a dot.
  }
  context.fillStyle = symbol.colour
  context.strokeStyle = symbol.colour
  context.lineWidth = symbol.size
  context.globalAlpha = symbol.opacity
  if (symbol.shape === "area") context.fill()
  else context.stroke()
  context.globalAlpha = 1
}

export class BaseMap {
  /**
   * The tiles are at `address`, unless `base` has an `excerpt`. `arrived` is called as each loads.
   */
  constructor(base, address, arrived) {
    this.base = base
    this.address = address
    this.arrived = arrived
    this.shown = []
    this.excerpt = base.excerpt ? [{ tile: unpackTile(base.excerpt, base), shift: 0 }] : null
  }

  paint(context, camera, sea) {
    this.shown = this.excerpt ?? this.tilesFor(camera)
    context.fillStyle = this.shown.length ? sea : this.base.symbols.land.colour
    context.fillRect(0, 0, ...camera.size)
    for (const [kind, symbol] of Object.entries(this.base.symbols)) {
      const shapes = this.shown.flatMap(({ tile, shift }) =>
        tile[kind].filter(each => each.zoom <= camera.zoomLevel).map(each => ({ ...each, shift })),
      )
      paintShapes(context, camera, symbol, shapes)
    }
  }

  /** Return the towns in view, the largest first. */
  towns(camera) {
    return this.shown
      .flatMap(({ tile, shift }) =>
        tile.towns.map(town => ({
          ...town,
          pixel: camera.pixelOf([town.place[0] + shift, town.place[1]]),
        })),
      )
      .filter(town => camera.isInView(town.pixel))
      .sort((a, b) => b.people - a.people)
  }

  /** Return the tiles in view once all have loaded, and until then those that were shown before. */
  tilesFor(camera) {
    const [level] = this.base.levels.findLast(([, since]) => camera.zoomLevel >= since)
    const wanted = tilesInView(camera, level).map(({ column, row, shift }) => {
      return { ...this.cacheEntry(`${level}-${column}-${row}`), shift }
    })
    this.waiting = wanted.some(each => each.waiting)
    return wanted.every(each => each.tile) ? wanted : this.shown
  }

  /** Return a tile's entry in the page's cache, and request the tile if it has none. */
  cacheEntry(name) {
    window.trpTiles ??= new Map()
    const cache = window.trpTiles
    const entry = cache.get(name) ?? this.request(name, () => cache.delete(name))
    cache.delete(name) // Inserting it again keeps the cache in order of last use.
    cache.set(name, entry)
    if (cache.size > MAX_TILES_KEPT) cache.delete(cache.keys().next().value)
    if (entry.waiting) entry.listeners.add(this.arrived)
    return entry
  }

  /**
   * Fetch a tile, and return the entry that will hold it. `forget` is called a while after a
   * failure.
   */
  request(name, forget) {
    const entry = { waiting: true, listeners: new Set() }
    fetch(`${this.address}/${name}.tile`)
      .then(reply => new Response(reply.body.pipeThrough(new DecompressionStream("gzip"))).json())
      .then(tile => {
        entry.tile = unpackTile(tile, this.base)
      })
      .catch(() => setTimeout(forget, 5000)) // The map does without, and asks again later.
      .finally(() => {
        entry.waiting = false
        entry.listeners.forEach(listener => listener())
      })
    return entry
  }
}
