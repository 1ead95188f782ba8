// What a click and a drag mean, for each tool. ../commands.py applies the edits that they make.
import { distanceBetween, nearestOnLine } from "../../../figures/maps/web/camera.js"
import { hitTest } from "./layout.js"

const HOST_REACH_PIXELS = 25

function dragNode({ view }, hit) {
  if (hit?.type !== "node") return null
  return point => {
    const [x, y] = view.forStorage(point)
    return { kind: "move_node", id: hit.id, x, y }
  }
}

/** Return the edit that makes a circle reach as far as a point. */
function resizeCircle(zone, point, view) {
  const km = Math.max(0.01, view.distanceKm([zone.x, zone.y], point))
  return { kind: "set_zone", zone: { ...zone, radius_km: Number(km.toPrecision(4)) } }
}

/** Drag a new circle outwards from its centre. */
function dragNewCircle(id, centre, view) {
  const [x, y] = view.forStorage(centre)
  return point => resizeCircle({ id, kind: "circle", x, y }, point, view)
}

/** Drag a polygon's corner, or a circle's edge. */
function dragHandle({ view, shown }, handle) {
  const zone = shown.zones.get(handle.id)
  return point => {
    if (!zone.points) return resizeCircle(zone, point, view)
    const points = zone.points.with(handle.corner, view.forStorage(point))
    return { kind: "set_zone", zone: { ...zone, points } }
  }
}

/** Drag a whole polygon or circle. */
function dragZone({ view, shown }, { id }, start) {
  const zone = shown.zones.get(id)
  return point => {
    const moved = ([x, y]) => view.forStorage([x + point[0] - start[0], y + point[1] - start[1]])
    if (zone.points) return { kind: "set_zone", zone: { ...zone, points: zone.points.map(moved) } }
    const [x, y] = moved([zone.x, zone.y])
    return { kind: "set_zone", zone: { ...zone, x, y } }
  }
}

function dragHazard({ id }, start) {
  return point => ({ kind: "move_zone", id, dx: point[0] - start[0], dy: point[1] - start[1] })
}

/** Drag a cut along its link. */
function dragCut({ view, layout }, cut) {
  const lines = layout.links.filter(link => link.id === cut.link).map(link => link.line)
  if (!lines.length) return null
  return point => {
    const [pixel] = view.pixelsOf(point)
    if (!pixel) return null
    const candidates = lines.map(line => nearestOnLine(pixel, line))
    candidates.sort((a, b) => distanceBetween(a, pixel) - distanceBetween(b, pixel))
    const [x, y] = view.storedPointAt(candidates[0])
    return { kind: "move_cut", id: cut.id, x, y }
  }
}

/** Drag a cut, a zone, a zone's handle or a hazard's grip. */
function dragDamage(editor, hit, start) {
  switch (hit?.type) {
    case "failure":
      return dragCut(editor, hit)
    case "zone":
      return dragZone(editor, hit, start)
    case "handle":
      return dragHandle(editor, hit)
    case "grip":
      return dragHazard(hit, start)
    default:
      return null
  }
}

/** Break or spare the node or link that was clicked. A click on a zone selects it. */
function breakOrSpare(editor, hit, pixel) {
  if (hit?.type === "node" || hit?.type === "link") {
    const [x, y] = editor.view.storedPointAt(pixel)
    editor.commit({ kind: `toggle_${hit.type}`, id: hit.id, x, y })
  } else if (!hit || hit.type === "zone") {
    editor.select(hit)
  }
}

function breakHint({ zones, hazards }) {
  const kinds = ["a cut"]
  if (zones.size) kinds.push("a zone")
  if (hazards.length) kinds.push("a hazard's arrows")
  const movable = new Intl.ListFormat("en-GB", { type: "disjunction" }).format(kinds)
  return `Click a link or a node to break or spare it. Drag ${movable} to move it.`
}

/** Make a zone of the corners that have been clicked, if there are at least three. */
export function closePolygon(editor) {
  if (editor.polygonCorners.length < 3) return
  const zone = { id: editor.model.freeId("Z"), kind: "polygon", points: editor.polygonCorners }
  editor.commit({ kind: "set_zone", zone })
}

/** Tell the page which node is nearest to a pixel, if one is within `reach` pixels. */
function pickNode(editor, pixel, reach) {
  const node = hitTest(editor.layout, pixel, ["node"], reach)
  if (node) editor.commit({ kind: "pick_node", id: node.id })
}

/**
 * The tools by name. A tool may have:
 *
 * - `label`: the text of its button.
 * - `hint`: the sentence above the map, or a function that makes it from what is shown.
 * - `targets`: the types of item that it can point at and click, in order of precedence.
 * - `dragTargets`: the types that it can drag, if they are not the same.
 * - `joinsNodes`: whether a line follows the pointer from the selected node.
 * - `click(editor, hit, pixel)`: handles a click. `hit` is the item under the pointer, or null.
 * - `drag(editor, hit, start)`: starts a drag at the point `start`. It returns a function from the
 *   pointer's point to the edit that releasing it there would make, or null to pan the map.
 */
export const TOOLS = {
  select: {
    label: "Select",
    hint: "Drag a node to move it. Click one to set its name and subscribers, or to delete it.",
    targets: ["node", "link"],
    drag: dragNode,
    click: (editor, hit) => editor.select(hit),
  },
  draw: {
    label: "Draw",
    hint: "Click empty space to add a node. Click two nodes to link them.",
    joinsNodes: true,
    targets: ["node", "link"],
    drag: dragNode,
    click(editor, hit, pixel) {
      const from = editor.selected
      if (from?.type === "node" && hit?.type === "node") {
        if (hit.id !== from.id) editor.commit({ kind: "add_link", source: from.id, target: hit.id })
        editor.select(null)
      } else if (!hit && !from) {
        const [x, y] = editor.view.storedPointAt(pixel)
        editor.commit({ kind: "add_node", id: editor.model.freeId("N"), x, y })
      } else {
        editor.select(hit)
      }
    },
  },
  break: {
    label: "Select",
    hint: breakHint,
    targets: ["handle", "grip", "node", "link", "zone"],
    dragTargets: ["handle", "grip", "failure", "zone"],
    drag: dragDamage,
    click: breakOrSpare,
  },
  circle: {
    label: "Circle",
    hint: "Drag from the centre of the disaster outwards, or click a link.",
    targets: [],
    drag: ({ view, model }, _hit, start) => dragNewCircle(model.freeId("Z"), start, view),
    click(editor, _hit, pixel) {
      breakOrSpare(editor, editor.itemAt(pixel, ["node", "link"]), pixel)
    },
  },
  polygon: {
    label: "Polygon",
    hint: "Click each corner, then the first or the last one again.",
    targets: [],
    click(editor, _hit, pixel) {
      const { polygonCorners: corners, view } = editor
      const ends = corners.length ? [corners[0], corners.at(-1)] : []
      const endPixels = ends.flatMap(end => view.pixelsOf(end))
      if (endPixels.some(end => distanceBetween(end, pixel) < editor.reach)) closePolygon(editor)
      else corners.push(view.storedPointAt(pixel))
    },
  },
  depot: {
    label: "Depot",
    hint: "Click to move the crew's depot to the nearest node.",
    targets: ["node"],
    click: (editor, _hit, pixel) => pickNode(editor, pixel, Infinity),
  },
  close: {
    label: "Close road",
    hint: "Click a road to close it, and again to reopen it.",
    targets: ["link"],
    click(editor, link, pixel) {
      const { mode, roads } = editor.shown
      if (roads?.on_map) {
        const road = editor.itemAt(pixel, ["road"])
        if (!road) return
        const [x, y] = editor.view.storedPointAt(nearestOnLine(pixel, road.line))
        editor.commit({ kind: "close_road", mode, x, y })
      } else if (link) {
        // Without a road map, the roads follow the links.
        editor.commit({ kind: "close_link", mode, id: link.id })
      }
    },
  },
  mains: {
    hint: "Click a site to say that its mains is out, and again to take that back.",
    targets: ["node"],
    click(editor, _hit, pixel) {
      // The reach is doubled, so that a click on the power mark above the node counts too.
      const node = hitTest(editor.layout, pixel, ["node"], 2 * editor.reach)
      if (node) editor.commit({ kind: "toggle_mains", id: node.id })
    },
  },
  bypass: {
    hint: "Click the site where a bypass would be built, then the one it reaches. Click a bypass to remove it.",
    joinsNodes: true,
    targets: ["node", "link"],
    click(editor, hit) {
      const from = editor.selected
      if (from) {
        editor.select(null)
        if (hit?.type === "node" && hit.id !== from.id) {
          editor.commit({ kind: "add_bypass", source: from.id, target: hit.id })
        }
      } else if (hit?.type === "node") {
        editor.select(hit)
      } else if (hit?.temporary) {
        editor.commit({ kind: "delete_link", id: hit.id })
      }
    },
  },
  split: {
    hint: "Click a cut to split its repair into a dig and a splice.",
    targets: ["failure"],
    click(editor, cut) {
      if (cut) editor.commit({ kind: "split", id: cut.id })
    },
  },
  hosts: {
    hint: "Click the nodes that the new VN joins.",
    targets: ["node"],
    click: (editor, _hit, pixel) => pickNode(editor, pixel, HOST_REACH_PIXELS),
  },
  mark_links: {
    hint: "Click each link that was cut.",
    targets: ["link"],
    click(editor, link) {
      if (link) editor.commit({ kind: "pick_link", id: link.id })
    },
  },
  mark_circle: {
    hint: "Drag from the centre of the new damage outwards.",
    targets: [],
    drag({ view }, _hit, start) {
      const circleTo = dragNewCircle("new", start, view)
      return point => ({ ...circleTo(point), kind: "pick_circle" })
    },
  },
}
