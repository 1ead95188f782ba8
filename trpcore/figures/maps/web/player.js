// The player: one or more maps that share a camera. In a replay they also share a clock and a
// curve.
import { Backdrop } from "./backdrop.js"
import { boundsOf, Camera, DEGREES_PER_RADIAN } from "./camera.js"
import { Clock } from "./clock.js"
import { Curve } from "./curve.js"
import { TILT_DEGREES } from "./deck_painter.js"
import { element, showColours } from "./dom.js"
import { cellsOf, shapeGrid } from "./layout.js"
import { keyEntry } from "./marks.js"
import { Panel } from "./panel.js"
import { unpackMap } from "./scene.js"
import { drawStrips } from "./strips.js"

const FIT_MARGIN_PIXELS = 30
const KEY_LAG_MS = 700

const nextFrame = () => new Promise(resolve => requestAnimationFrame(resolve))

class Player {
  constructor(root) {
    this.root = root
    /** Return the player's element that has this class. */
    this.part = name => root.querySelector(`.${name}`)
    this.panels = []
    this.replacedPanels = [] // Their painters are removed at the next frame.
    this.followed = null // The id of the crew that the user follows.
    this.tilted = false
    this.frames = 0 // benchmarks/maps.py reads how many have been drawn.
    this.camera = new Camera()
    this.backdrop = new Backdrop(() => this.groundChanged())
    this.clock = new Clock(this)
    this.curve = new Curve(this)
    this.part("tilt").onclick = () => this.tilt(!this.tilted)
    this.part("follow").onchange = ({ target }) => this.follow(target.value)
    this.resizes = new ResizeObserver(() => this.groundChanged())
    // Streamlit cannot see into the shadow DOM, and would take typing for its own shortcuts.
    this.part("controls").onkeydown = event => {
      if (!event.ctrlKey && !event.metaKey) event.stopPropagation()
    }
  }

  /** Show new data (see ../to_browser.py). */
  receive(data) {
    const isAnotherScenario = data.document !== this.data?.document
    this.data = data
    this.camera.geographic = data.geographic
    if (isAnotherScenario) this.autoFits = true
    this.backdrop.receive(data)
    this.maps = data.maps.map(unpackMap)
    showColours(this.root, data.theme)
    Object.assign(this.root.dataset, {
      maps: data.maps.length,
      plays: Boolean(data.clock),
      compares: Boolean(data.panels),
    })
    if (data.height) this.root.style.setProperty("--height", data.height)
    this.part("tilt").hidden = !data.maps[0]?.deck
    this.keyEntries = new Map(data.key.map(symbol => [symbol.name, keyEntry(symbol)]))
    this.part("symbols").replaceChildren(...this.keyEntries.values())
    this.offerCrews()
    if (data.clock) {
      this.clock.receive(data, isAnotherScenario)
      this.curve.receive(data)
      if (data.panels) drawStrips(this.part("strips"), data)
    }
    this.replacedPanels.push(...this.panels)
    this.panels = this.maps.map((map, i) => new Panel(this, map, data.plans?.[i]))
    const cells = data.panels ? cellsOf(data, this.panels) : this.panels.map(panel => panel.root)
    shapeGrid(this.root, cells.length)
    this.part("maps").replaceChildren(...cells)
    this.panels.at(-1)?.root.classList.add("last-map")
    this.resizes.disconnect()
    if (this.panels.length) {
      this.resizes.observe(this.panels[0].part("surface"))
      this.resizes.observe(this.part("plot"))
    }
    this.groundChanged()
  }

  /** Fill in the crews' key and the list from which the user chooses a crew to follow. */
  offerCrews() {
    const tracks = this.maps.flatMap(map => map.tracks)
    const trackByCrew = new Map(tracks.map(track => [track.crew, track]))
    const crews = [...trackByCrew.values()]
    if (!trackByCrew.has(this.followed)) this.followed = null
    const chip = ({ crew, badge, colour }) => {
      const onclick = () => this.follow(this.followed === crew ? null : crew)
      const dot = element("i", { style: `background: ${colour}`, ariaHidden: true }, badge)
      const properties = {
        onclick,
        value: crew,
        title: `Follow ${crew}`,
        ariaLabel: `Follow ${crew}`,
      }
      return element(
        "button",
        { ...properties, ariaPressed: crew === this.followed },
        dot,
        element("span", {}, crew),
      )
    }
    this.part("crews").replaceChildren(...crews.map(chip))
    const options = crews.map(
      ({ crew }) => new Option(`Follow ${crew}`, crew, false, crew === this.followed),
    )
    this.part("follow").replaceChildren(new Option("All crews", ""), ...options)
    this.part("follow").hidden = crews.length < 2
  }

  /** Show only the routes of one crew. With null or "", show those of all. */
  follow(crew) {
    this.part("follow").value = crew ?? ""
    this.followed = crew || null
    for (const chip of this.part("crews").children) chip.ariaPressed = chip.value === crew
    this.groundChanged()
  }

  tilt(tilted) {
    this.tilted = tilted
    this.part("tilt").ariaPressed = tilted
    this.camera.aim.squash = tilted ? Math.sin(TILT_DEGREES / DEGREES_PER_RADIAN) : 1
    this.part("problem").textContent = ""
    this.groundChanged()
  }

  /**
   * Frame the disaster, or the followed crew's routes, and keep doing so until the user moves the
   * map.
   */
  fit() {
    this.autoFits = true
    this.groundChanged()
  }

  /** Redraw because the user has panned or zoomed. */
  moved() {
    this.autoFits = false
    this.groundChanged()
  }

  groundChanged() {
    this.groundIsOld = true
    this.update()
  }

  /** Draw soon. One frame is drawn at a time, and always of the latest state. */
  async update() {
    this.redrawWanted = true
    if (this.drawing) return
    this.drawing = true
    this.root.ariaBusy = true
    while (this.needsFrame()) {
      if (!this.clock.playing) await nextFrame()
      this.redrawWanted = false
      await Promise.all([this.draw().catch(error => this.fail(error)), nextFrame()])
    }
    this.drawing = false
    this.root.ariaBusy = this.backdrop.waiting
  }

  needsFrame() {
    const isPlaying = this.clock.playing && Boolean(this.data.clock)
    return this.root.isConnected && (this.redrawWanted || isPlaying)
  }

  /** Stop playing, leave the tilted view, and show an error that drawing has thrown. */
  fail(error) {
    this.clock.playing = false
    if (this.tilted) this.tilt(false)
    this.part("problem").textContent = error.message
    reportError(error)
  }

  async draw() {
    while (this.replacedPanels.length) this.replacedPanels.shift().remove()
    if (this.groundIsOld && !this.paintGround()) return
    const hour = this.data.clock ? this.clock.tick() : 0
    const painting = this.panels.map(panel => panel.paint(hour))
    if (this.data.clock) painting.push(this.curve.paint(hour))
    await Promise.all(painting)
    this.trimKey()
    this.frames++
  }

  /**
   * Hide the key's entries for what no map shows at this hour. During play this is done only now
   * and then.
   */
  trimKey() {
    if (this.clock.playing && performance.now() < this.keyDue) return
    this.keyDue = performance.now() + KEY_LAG_MS
    const layers = [...this.backdrop.ground, ...this.panels.flatMap(panel => panel.visibleLayers())]
    const onMap = new Set(layers.map(layer => layer.symbol.name))
    for (const [name, entry] of this.keyEntries) entry.hidden = !onMap.has(name)
  }

  /**
   * Paint the backdrop and the names. Return false if the maps have no size yet, as in a closed
   * tab.
   */
  paintGround() {
    const { camera, data, panels } = this
    const surface = panels[0]?.part("surface")
    if (!surface?.clientWidth) return false
    this.groundIsOld = false
    camera.size = [surface.clientWidth, surface.clientHeight]
    this.curve.measure()
    if (this.autoFits) {
      const legs = this.maps.flatMap(
        map => map.tracks.find(({ crew }) => crew === this.followed)?.legs ?? [],
      )
      const margin = Math.min(FIT_MARGIN_PIXELS, Math.min(...camera.size) / 10)
      camera.fitBounds(
        legs.length ? boundsOf(legs.flatMap(leg => leg.points)) : data.extent,
        margin,
      )
    }
    const canvas = panels[0].part("ground")
    this.backdrop.paint(canvas, camera)
    for (const panel of panels) panel.paintGround(canvas)
    return true
  }

  remove() {
    this.resizes.disconnect()
    this.panels.forEach(panel => panel.remove())
  }
}

export function showPlayer(root, data) {
  root.player ??= new Player(root)
  root.player.receive(data)
}
