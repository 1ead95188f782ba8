// The dispatcher's board. The server holds the plan: this draws it, and sends numbered commands.
import { setText } from "../../../../figures/maps/web/dom.js"
import { Outbox } from "../../../web/outbox.js"
import { Card } from "./card.js"
import { startDrag } from "./dragging.js"
import { drawLanes, jobButton } from "./lanes.js"

const MEDIAN_JOB_PX = 72
const WIDEST_PX = 40_000
const ZOOM_FACTOR = 1.6
// A change that comes this soon after a shortcut, such as Undo, is the user's.
const OWN_SHORTCUT_MS = 3000
const ARROW_KEYS = ["ArrowLeft", "ArrowRight", "ArrowUp", "ArrowDown"]

/** Return all that decides where the jobs' bars lie, as text that can be compared. */
function barPositions({ rows, jobs }) {
  return JSON.stringify([rows.length, jobs.map(job => [job.id, job.crew, job.start, job.end])])
}

class Board {
  constructor(root) {
    this.root = root
    /** Return the board's element that has this class. */
    this.part = name => root.querySelector(`.${name}`)
    this.outbox = new Outbox()
    this.card = new Card(root, command => this.send(command))
    this.latest = null // The newest data from the server.
    this.shown = null // The data that is drawn, which may be older.
    this.chosenId = null
    this.lastShortcutAt = 0
    this.listenToParts()
    this.listenToWindow()
  }

  listenToParts() {
    const area = this.part("jobs")
    area.onclick = event => this.onClick(event)
    area.onkeydown = event => this.onKey(event)
    area.onpointerdown = event => this.onPress(event)
    area.onpointermove = event => {
      this.isHovered = event.pointerType !== "touch"
    }
    area.onpointerleave = () => {
      this.isHovered = false
      this.showLatest()
    }
    this.part("card").onkeydown = event => {
      if (event.key === "Escape") this.buttonOf(this.chosenId)?.focus()
    }
    this.part("card").onpointerleave = () => this.showLatest()
    this.part("newer").onclick = () => this.showLatest({ force: true })
    this.part("zoom-in").onclick = () => this.zoom(this.scale * ZOOM_FACTOR)
    this.part("zoom-out").onclick = () => this.zoom(this.scale / ZOOM_FACTOR)
    this.part("whole").onclick = () => this.zoom(0)
  }

  /** Listen for releases and shortcuts anywhere on the page, until `windowListeners` is aborted. */
  listenToWindow() {
    this.windowListeners = new AbortController()
    const options = { signal: this.windowListeners.signal, capture: true }
    // The release is handled after its click, whose button a redraw would replace.
    const onRelease = () => setTimeout(() => this.onRelease())
    const onKeyDown = event => {
      if (event.ctrlKey || event.metaKey) this.lastShortcutAt = Date.now()
    }
    window.addEventListener("pointerup", onRelease, options)
    window.addEventListener("pointercancel", onRelease, options)
    window.addEventListener("keydown", onKeyDown, options)
  }

  /** Take new data from the server (see figures/board.py). `deliver` sends a message back to it. */
  receive(data, receipt, deliver) {
    const isAnotherScenario = this.outbox.receipt?.document !== receipt.document
    if (isAnotherScenario) {
      this.shown = null
      this.chosenId = null
    }
    const pendingBefore = this.outbox.pending.length
    this.outbox.receive(receipt, deliver)
    const answersCommand = this.outbox.pending.length < pendingBefore
    const followsShortcut = Date.now() - this.lastShortcutAt < OWN_SHORTCUT_MS
    if (answersCommand || followsShortcut) this.hasOwnChange = true
    this.latest = data
    this.showCard()
    this.showLatest()
  }

  send(command) {
    this.choose(command.job)
    this.outbox.add(command)
    this.outbox.flush()
  }

  /**
   * Draw the latest data. Somebody else's change is held back if it would move something under the
   * pointer, unless `force` is set. Nothing is drawn during a click or a drag.
   */
  showLatest({ force = false } = {}) {
    const { latest, shown } = this
    if (this.isPressed) return
    const isFirst = !shown
    const holdsBack = !isFirst && !this.hasOwnChange && !force && this.wouldMoveUnderPointer()
    this.hasOwnChange = false
    this.root.classList.toggle("held", holdsBack)
    if (holdsBack || JSON.stringify(latest) === JSON.stringify(shown)) return
    this.shown = latest
    this.jobs = new Map(latest.jobs.map(job => [job.id, job]))
    if (isFirst) this.scale = this.firstScale()
    this.draw()
    if (isFirst || (shown.now !== latest.now && !this.isHovered)) this.bringNowIntoView()
  }

  wouldMoveUnderPointer() {
    const { latest, shown } = this
    if (this.isHovered) return barPositions(latest) !== barPositions(shown)
    // The card lies below the rows, so it moves when a crew is added or removed.
    const cardIsHovered =
      matchMedia("(hover: hover)").matches && this.part("card").matches(":hover")
    return cardIsHovered && latest.rows.length !== shown.rows.length
  }

  draw() {
    const data = this.shown
    const focusedId = this.root.getRootNode().activeElement?.closest(".job")?.value
    drawLanes(this.part("lanes"), data, this.jobs, this.scale)
    this.part("chips").replaceChildren(...data.unplanned.map(id => jobButton(this.jobs.get(id))))
    this.part("tray").hidden = !data.unplanned.length && !data.jobs.some(job => job.optional)
    for (const entry of this.root.querySelectorAll(".of-repairs")) entry.hidden = !data.following
    this.part("of-beside").hidden = !data.beside_name
    setText(this.part("beside-name"), data.beside_name)
    this.markChosen()
    this.buttonOf(focusedId)?.focus({ preventScroll: true })
  }

  /** The width in pixels of the part of the time axis that is in view. */
  get visibleWidth() {
    const namesWidth = parseFloat(getComputedStyle(this.root).getPropertyValue("--names"))
    return Math.max(100, this.part("scroller").clientWidth - namesWidth - 1)
  }

  /**
   * Return the scale, in pixels an hour, at which the name on a job of median length can be read.
   */
  firstScale() {
    const lengths = this.shown.jobs.filter(job => job.crew).map(job => job.end - job.start)
    lengths.sort((a, b) => a - b)
    const median = lengths[Math.floor(lengths.length / 2)]
    return this.clampScale(median ? MEDIAN_JOB_PX / median : 0)
  }

  /**
   * Return the nearest scale at which the plan fills the view, and is no wider than `WIDEST_PX`.
   */
  clampScale(scale) {
    const hours = this.shown.end
    return Math.min(Math.max(scale, this.visibleWidth / hours), WIDEST_PX / hours)
  }

  /**
   * Change the scale, and keep the same hour at the left edge. A scale of 0 shows the whole plan.
   */
  zoom(scale) {
    const scroller = this.part("scroller")
    const firstHour = scroller.scrollLeft / this.scale
    this.scale = this.clampScale(scale)
    this.draw()
    scroller.scrollLeft = firstHour * this.scale
  }

  bringNowIntoView() {
    const scroller = this.part("scroller")
    const left = this.shown.now * this.scale
    const isInView =
      left >= scroller.scrollLeft && left < scroller.scrollLeft + 0.7 * this.visibleWidth
    if (!isInView) scroller.scrollLeft = left - 0.3 * this.visibleWidth
  }

  jobButtons(parent = this.root) {
    return [...parent.querySelectorAll(".job")]
  }

  buttonOf(id) {
    return this.jobButtons().find(button => button.value === id)
  }

  choose(id) {
    this.chosenId = id
    this.markChosen()
    this.showCard()
  }

  showCard() {
    const job = this.latest.jobs.find(each => each.id === this.chosenId)
    this.card.show(job, this.latest)
  }

  /** Mark the chosen job. The Tab key stops only at it, or at the first job if none is chosen. */
  markChosen() {
    const tabStop = this.buttonOf(this.chosenId) ?? this.jobButtons()[0]
    for (const button of this.jobButtons()) {
      button.ariaPressed = String(button.value === this.chosenId)
      button.tabIndex = button === tabStop ? 0 : -1
    }
  }

  onClick(event) {
    const button = event.target.closest(".job")
    if (!button) return
    this.choose(button.value)
    const isFromKeyboard = event.detail === 0
    if (isFromKeyboard) {
      this.part("title").focus()
    } else if (event.pointerType === "touch") {
      this.part("card").scrollIntoView({ block: "nearest", behavior: "smooth" })
    }
  }

  onPress(event) {
    const button = event.target.closest(".job.free")
    this.isPressed = true
    if (button && event.button === 0 && event.pointerType !== "touch") {
      startDrag(this.root, this.jobs, button, event, command => this.send(command))
    }
  }

  onRelease() {
    if (!this.isPressed) return
    this.isPressed = false
    this.showLatest()
  }

  onKey(event) {
    const button = event.target.closest(".job")
    if (!button || !ARROW_KEYS.includes(event.key)) return
    event.preventDefault()
    const next = this.neighbour(button, event.key)
    if (!next) return
    next.focus()
    this.choose(next.value)
  }

  /** Return the job's button to which an arrow key leads from another, or undefined at an edge. */
  neighbour(button, key) {
    const allRows = [...this.root.querySelectorAll(".row, .tray")].map(row => this.jobButtons(row))
    const rows = allRows.filter(row => row.length > 0)
    const rowIndex = rows.findIndex(row => row.includes(button))
    const column = rows[rowIndex].indexOf(button)
    if (key === "ArrowLeft") return rows[rowIndex][column - 1]
    if (key === "ArrowRight") return rows[rowIndex][column + 1]
    const otherRow = rows[key === "ArrowUp" ? rowIndex - 1 : rowIndex + 1] ?? []
    const distance = other => Math.abs(other.offsetLeft - button.offsetLeft)
    return otherRow.sort((a, b) => distance(a) - distance(b))[0]
  }
}

export default function ({ parentElement, data: [data, receipt], setStateValue }) {
  const root = parentElement.querySelector(".board")
  root.board ??= new Board(root)
  root.board.receive(data, receipt, message => setStateValue("message", message))
  // Streamlit may also clean up just before new data, so check that the board has left the page.
  return function cleanUp() {
    setTimeout(() => {
      if (!root.isConnected) root.board.windowListeners.abort()
    })
  }
}
