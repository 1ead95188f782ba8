// Street tiles, over the base map. Nothing is asked of their server until the switch is on, and
// then only what is in view once the map has come to rest.
import { tilesInView } from "./basemap.js"
import { clamp } from "./camera.js"
import { tabStorage } from "./dom.js"

const MAX_LEVEL = 19
const REST_MS = 200
const MAX_IMAGES_KEPT = 300

export class Streets {
  /** `source` has the tiles' `address`, with {z}, {x} and {y}, and their `credit`; or is null. */
  constructor(source, changed) {
    this.source = source
    this.changed = changed
    this.images = new Map()
    this.on = Boolean(source) && tabStorage()?.getItem("trp-streets") === source.address
  }

  /** Make a button turn the streets on and off. It is hidden where there are none to show. */
  showSwitch(button, onEarth) {
    button.hidden = !(this.source && onEarth)
    button.ariaPressed = this.on
    if (!this.source) return
    button.title = `Show streets. Your browser asks ${this.source.host} for the area in view.`
    button.onclick = () => {
      this.on = !this.on
      button.ariaPressed = this.on
      this.images.clear()
      tabStorage()?.setItem("trp-streets", this.on ? this.source.address : "")
      this.changed()
    }
  }

  /** Credit the street tiles in the link `line`, or show `baseCredit` there if they are off. */
  showCredit(line, baseCredit) {
    const { credit, link } = this.on ? this.source : { credit: baseCredit }
    line.textContent = this.on && this.failed ? `Street tiles did not load. ${credit}` : credit
    if (link) line.href = link
    else line.removeAttribute("href")
  }

  paint(context, camera, theme) {
    clearTimeout(this.timer)
    if (!this.on) return
    const level = clamp(Math.round(camera.zoomLevel), 0, MAX_LEVEL)
    // Coarser tiles that are at hand fill in while the right ones load.
    for (let coarse = Math.max(0, level - 2); coarse <= level; coarse++) {
      const degrees = 360 / 2 ** coarse
      for (const { column, row, shift } of tilesInView(camera, coarse)) {
        const image = this.images.get(this.address(coarse, column, row))
        if (!image?.naturalWidth) continue
        const corner = step => [
          shift - 180 + (column + step) * degrees,
          180 - (row + step) * degrees,
        ]
        const [left, top] = camera.pixelOf(corner(0)).map(Math.round)
        const [right, bottom] = camera.pixelOf(corner(1)).map(Math.round)
        paintMuted(context, image, [left, top, right - left, bottom - top], theme)
      }
    }
    const wanted = tilesInView(camera, level).map(({ column, row }) =>
      this.address(level, column, row),
    )
    this.failed = wanted.some(address => this.images.get(address)?.failed)
    this.timer = setTimeout(() => wanted.forEach(address => this.load(address)), REST_MS)
  }

  address(z, x, y) {
    return this.source.address.replaceAll("{z}", z).replaceAll("{x}", x).replaceAll("{y}", y)
  }

  load(address) {
    if (this.images.has(address)) return
    if (this.images.size >= MAX_IMAGES_KEPT) this.images.delete(this.images.keys().next().value)
    const image = new Image()
    const onEnd = event => {
      image.failed = event.type === "error"
      this.changed()
    }
    image.onload = onEnd
    image.onerror = onEnd
    image.referrerPolicy = "origin"
    image.src = address
    this.images.set(address, image)
  }
}

/** Paint a tile paler and greyer, and inverted on a dark page, so that the repairs stand out. */
function paintMuted(context, image, box, theme) {
  context.drawImage(image, ...box)
  const blend = (mode, colour, opacity) => {
    context.globalCompositeOperation = mode
    context.fillStyle = colour
    context.globalAlpha = opacity
    context.fillRect(...box)
  }
  if (theme.dark) blend("difference", "white", 1)
  blend("saturation", "gray", theme.dark ? 1 : 0.6)
  blend("source-over", theme.page, 0.25)
  context.globalAlpha = 1
}
