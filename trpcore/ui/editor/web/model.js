// What the map shows: the server's scenario, plus the edits that it has not confirmed yet.
import { Outbox } from "../../web/outbox.js"

/**
 * For each kind of edit, a function that shows it in `shown` until the server answers. An edit of
 * any other kind shows only with the answer. A new link is kept under its command's `number`.
 */
const PREVIEWS = {
  add_node: (shown, { id, x, y }) => shown.nodes.set(id, { id, label: id, x, y }),
  move_node: (shown, { id, x, y }) => changeNode(shown, id, { x, y }),
  rename_node: (shown, { id, name }) => changeNode(shown, id, { label: name || id }),
  set_subscribers: (shown, { id, subscribers }) => changeNode(shown, id, { subscribers }),
  toggle_gateway: (shown, { id }) =>
    changeNode(shown, id, { gateway: !shown.nodes.get(id)?.gateway }),
  delete_node: (shown, { id }) => shown.nodes.delete(id),
  add_link: (shown, { source, target, number }) =>
    shown.links.set(number, { source, target, via: [] }),
  add_bypass: (shown, { source, target, number }) =>
    shown.links.set(number, { source, target, via: [], temporary: true }),
  delete_link: (shown, { id }) => shown.links.delete(id),
  set_zone: (shown, { zone }) => shown.zones.set(zone.id, zone),
  pick_circle: (shown, { zone }) => shown.zones.set(zone.id, zone),
  delete_zone: (shown, { id }) => shown.zones.delete(id),
  move_cut(shown, { id, x, y }) {
    shown.failures = shown.failures.map(cut => (cut.id === id ? { ...cut, x, y } : cut))
  },
  move_zone(shown, { id, dx, dy }) {
    shown.hazards = shown.hazards.map(hazard => {
      if (hazard.id !== id) return hazard
      return { ...hazard, dx: (hazard.dx ?? 0) + dx, dy: (hazard.dy ?? 0) + dy }
    })
  },
}

/** Replace a node, if it is still there, by a copy with other fields. */
function changeNode({ nodes }, id, fields) {
  if (nodes.has(id)) nodes.set(id, { ...nodes.get(id), ...fields })
}

const byId = items => new Map(items.map(item => [item.id, item]))

export class Model {
  constructor() {
    this.outbox = new Outbox()
    this.draft = null // The edit that a drag would make if it ended now.
  }

  /** The edits that the server has not confirmed yet. */
  get pending() {
    return this.outbox.pending
  }

  receive(data, deliver) {
    this.data = data
    this.outbox.receive(data.receipt, deliver)
  }

  send(edit) {
    this.outbox.add({ ...edit, new_nodes: this.newNodes() })
    this.outbox.flush()
  }

  /**
   * Return the positions of the nodes that the server has yet to add, since it may change their
   * ids.
   */
  newNodes() {
    const { nodes } = this.shown()
    const added = this.pending.filter(edit => edit.kind === "add_node" && nodes.has(edit.id))
    return Object.fromEntries(added.map(({ id }) => [id, [nodes.get(id).x, nodes.get(id).y]]))
  }

  /**
   * Return the server's data with the pending edits and the draft. Nodes, links and zones are by
   * id.
   */
  shown() {
    const { nodes, links, zones } = this.data
    const shown = { ...this.data, nodes: byId(nodes), links: byId(links), zones: byId(zones) }
    const edits = this.draft ? [...this.pending, this.draft] : this.pending
    for (const edit of edits) {
      const preview = PREVIEWS[edit.kind]
      if (preview) preview(shown, edit)
    }
    return shown
  }

  /** Return the prefix with the lowest number that makes an unused id, such as "N3". */
  freeId(prefix) {
    const { nodes, zones, failures, hazards } = this.shown()
    const taken = new Set([...nodes.keys(), ...zones.keys()])
    for (const { id } of [...hazards, ...failures]) taken.add(id)
    let number = 1
    while (taken.has(prefix + number)) number++
    return prefix + number
  }
}
