// The map editor: its state, its toolbar, and the entry point that Streamlit calls with new data.
import { Backdrop } from "../../../figures/maps/web/backdrop.js"
import { element, showColours, tabStorage } from "../../../figures/maps/web/dom.js"
import { applySymbols, drawNames, drawScenario } from "./draw.js"
import { listenForGestures, MOUSE_REACH_PIXELS } from "./gestures.js"
import { hitTest, layOut } from "./layout.js"
import { Model } from "./model.js"
import { TOOLS } from "./tools.js"
import { View } from "./view.js"

class Editor {
  constructor(root) {
    this.root = root
    /** Return the editor's element that has this class. */
    this.part = name => root.querySelector(`.${name}`)
    this.svg = this.part("map")
    this.model = new Model()
    this.reach = MOUSE_REACH_PIXELS // How near the pointer has to be to an item to hit it.
    this.backdrop = new Backdrop(() => {
      this.paintedViewKey = null
      this.update()
    })
    listenForGestures(this)
    const noteUse = () => {
      this.hasBeenUsed = true
    }
    root.addEventListener("pointerdown", noteUse, { capture: true })
    this.onButton("zoom-in", () => this.view.zoom(1.5))
    this.onButton("zoom-out", () => this.view.zoom(1 / 1.5))
    this.onButton("fit", () => this.view.fit(this.model.data.bounds))
    this.onButton("delete", () => this.deleteSelected())
    this.listenToInspector()
    new ResizeObserver(() => this.update()).observe(this.svg)
  }

  /** Make a button run an action and then redraw the map. */
  onButton(name, action) {
    this.part(name).onclick = () => {
      action()
      this.update()
    }
  }

  /** Turn changes in the inspector, which holds the selected node's fields, into edits. */
  listenToInspector() {
    const nodeId = () => this.part("name").dataset.node
    this.part("name").onchange = ({ target }) =>
      this.commit({ kind: "rename_node", id: nodeId(), name: target.value.trim() })
    this.part("subscribers").onchange = ({ target }) =>
      this.commit({ kind: "set_subscribers", id: nodeId(), subscribers: Number(target.value) })
    this.part("gateway").onchange = () => this.commit({ kind: "toggle_gateway", id: nodeId() })
    // Streamlit cannot see into the shadow DOM, and would take typing for its own shortcuts.
    this.part("inspector").onkeydown = event => event.stopPropagation()
  }

  /** Take new data from the server (see ../drawing.py). `deliver` sends a message back to it. */
  receive(data, deliver) {
    const position = this.selectedPosition()
    this.model.receive(data, deliver)
    // Another tab may have given the id of a new node or zone to one of its own.
    if (this.selectedPosition() !== position) this.select(null)
    this.backdrop.receive(data)
    this.paintedViewKey = null
    showColours(this.root, data.theme)
    applySymbols(this.svg, this.part("symbols"), data)
    this.showRoadKey(data.roads)
    // The camera starts afresh for another scenario, and whenever a region is chosen.
    const subject = `${data.document} ${data.camera.framing}`
    if (this.subject !== subject) {
      this.subject = subject
      this.view = new View(data.geographic)
      this.cameraIsPlaced = false
      this.hasBeenUsed = false
      this.showToolButtons(data.tools)
      this.useTool(data.first_tool)
    } else if (!this.hasBeenUsed && this.firstTool !== data.first_tool) {
      this.useTool(data.first_tool) // A file or a form changed what there is to do next.
    }
    this.firstTool = data.first_tool
    this.update()
  }

  /** Show the key's entries for the kinds of road that are drawn. */
  showRoadKey(roads) {
    this.part("road-key").hidden = !roads
    this.part("key-open").hidden = !roads?.on_map
    this.part("if-slowed").hidden = !roads?.lines.slowed.length
    this.part("if-walked").hidden = !roads?.lines.walked.length
    this.part("thinned").hidden = !roads?.thinned
  }

  /** Show a button for each tool that has a label, unless there is only one tool. */
  showToolButtons(tools) {
    const offered = tools.length > 1 ? tools.filter(name => TOOLS[name].label) : []
    const buttons = offered.map(name =>
      element("button", { value: name, onclick: () => this.useTool(name) }, TOOLS[name].label),
    )
    this.part("tools").replaceChildren(...buttons)
  }

  /** Switch to a tool, and drop the selection and any unfinished polygon. */
  useTool(name) {
    this.toolName = name
    this.tool = TOOLS[name]
    this.polygonCorners = []
    this.selected = null
    for (const button of this.part("tools").children) button.ariaPressed = button.value === name
    this.update()
  }

  /** Return the item at a pixel, of the first of `types` that has one there, or null. */
  itemAt(pixel, types = this.tool.targets) {
    this.updateLayout()
    return hitTest(this.layout, pixel, types, this.reach)
  }

  /** Note where the pointer is, and what it is over. `pixel` is null when it has left the map. */
  hover(pixel) {
    this.pointer = pixel
    const closesRoads = this.toolName === "close" && this.shown?.roads?.on_map
    const types = closesRoads ? ["road"] : this.tool.targets
    this.hovered = pixel && this.layout ? hitTest(this.layout, pixel, types, this.reach) : null
  }

  /** Select a node, a link or a zone. With null, select nothing. */
  select(hit) {
    this.selected = hit ? { type: hit.type, id: hit.id } : null
  }

  /** Return the selected node, link or zone as it is in `shown`, or undefined. */
  selectedItem(shown) {
    if (!this.selected) return undefined
    const itemsByType = { node: shown.nodes, link: shown.links, zone: shown.zones }
    return itemsByType[this.selected.type].get(this.selected.id)
  }

  /** Return the selected item's coordinates as text that can be compared, or null. */
  selectedPosition() {
    if (!this.selected) return null
    const item = this.selectedItem(this.model.shown())
    return item ? JSON.stringify(item.points ?? [item.x, item.y]) : null
  }

  /** Send an edit to the server, and show it at once. A zone that was drawn becomes selected. */
  commit(edit) {
    this.model.send(edit)
    if (edit.kind === "set_zone") {
      this.useTool("break")
      this.select({ type: "zone", id: edit.zone.id })
    }
    this.update()
  }

  deleteSelected() {
    // The bypass tool selects a node only as the start of a bypass.
    if (this.selected && this.toolName !== "bypass") {
      this.commit({ kind: `delete_${this.selected.type}`, id: this.selected.id })
    }
    this.select(null)
  }

  /** Redraw at the next animation frame, however often this is called before then. */
  update() {
    if (this.frameRequest) return
    this.frameRequest = requestAnimationFrame(() => {
      this.frameRequest = null
      if (this.svg.clientWidth) this.paint()
    })
  }

  /** Work out what there is to show, and at which pixels. */
  updateLayout() {
    this.view.size = [this.svg.clientWidth, this.svg.clientHeight]
    if (!this.cameraIsPlaced) this.placeCamera()
    this.shown = this.model.shown()
    if (!this.selectedItem(this.shown)) this.select(null)
    this.layout = layOut(this.shown, this.view, this.selected)
  }

  /**
   * Put the camera where this tab last had it, or else fit the network. It is kept in the tab's
   * storage, because a page switch mounts the editor anew.
   */
  placeCamera() {
    const { camera, bounds } = this.model.data
    this.storageKey = `trp-aim ${camera.name}`
    const saved = JSON.parse(tabStorage()?.getItem(this.storageKey) ?? "null")
    if (saved?.subject === this.subject) this.view.aim = saved.aim
    else this.view.fit(camera.opening ?? bounds)
    this.cameraIsPlaced = true
  }

  paint() {
    this.updateLayout()
    const { view, svg, layout, shown, selected, hovered } = this
    if (this.paintedViewKey !== view.viewKey) {
      this.paintedViewKey = view.viewKey
      tabStorage()?.setItem(
        this.storageKey,
        JSON.stringify({ subject: this.subject, aim: view.aim }),
      )
      this.backdrop.paint(this.part("ground"), view)
      this.backdrop.showControls(this.part, view)
    }
    drawScenario(svg, { layout, shown, selected, hovered, sketch: this.sketch() })
    drawNames(this)
    const { hint } = this.tool
    this.part("hint").textContent = typeof hint === "function" ? hint(shown) : hint
    svg.style.cursor = this.cursor()
    svg.ariaBusy = this.model.pending.length > 0 || this.backdrop.waiting
    this.showInspector()
    this.showTip()
  }

  cursor() {
    if (this.hovered) return "pointer"
    if (this.tool.targets.length === 0) return "crosshair"
    return "" // The style sheet's cursor applies.
  }

  /** Return the pixels of the unfinished polygon, or of the link that the next click would make. */
  sketch() {
    let points = this.polygonCorners
    if (this.tool.joinsNodes && this.selected?.type === "node") {
      const node = this.selectedItem(this.shown)
      points = [[node.x, node.y]]
    }
    if (points.length === 0) return []
    const [line] = this.view.linesOf(this.view.unwrap(points))
    if (!line) return []
    return this.pointer ? [...line, this.pointer] : line
  }

  /** Describe the selected item under the map, or the zone that is being dragged. */
  showInspector() {
    const draggedZone = this.model.draft?.zone
    const type = draggedZone ? "zone" : this.selected?.type
    const item = draggedZone ?? this.selectedItem(this.shown)
    const inspector = this.part("inspector")
    inspector.hidden = !item || this.toolName === "bypass"
    for (const field of inspector.querySelectorAll(".name, .of-node")) {
      field.hidden = type !== "node"
    }
    if (!item) return
    const caption = this.part("selection")
    if (type === "node") {
      caption.textContent = "Name"
      this.showNodeFields(item)
    } else if (type === "link") {
      caption.textContent = item.label
    } else {
      const radius = item.radius_km ? `, radius ${item.radius_km.toLocaleString("en")} km` : ""
      caption.textContent = `Zone ${item.id}${radius}`
    }
  }

  /** Fill in a node's fields, except for one in which the user is typing. */
  showNodeFields(node) {
    const name = this.part("name")
    const subscribers = this.part("subscribers")
    const isBeingEdited = field => name.dataset.node === node.id && field.matches(":focus")
    if (!isBeingEdited(name)) name.value = node.label
    if (!isBeingEdited(subscribers)) subscribers.value = node.subscribers ?? 0
    this.part("gateway").checked = Boolean(node.gateway)
    name.dataset.node = node.id
  }

  showTip() {
    const tip = this.part("tip")
    const text = this.hovered?.tip ?? this.hovered?.label
    tip.hidden = !text
    if (!text) return
    tip.textContent = text
    tip.style.left = `${Math.min(this.pointer[0] + 14, this.view.size[0] - tip.offsetWidth)}px`
    tip.style.top = `${Math.max(0, this.pointer[1] - 30)}px`
  }
}

export default function ({ parentElement, data, setStateValue }) {
  const root = parentElement.querySelector(".editor")
  root.editor ??= new Editor(root)
  root.editor.receive(data, message => setStateValue("message", message))
}
