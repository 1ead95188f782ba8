// Turns pointer and key events into clicks, drags, pans and zooms. A finger works like a mouse.
import { distanceBetween } from "../../../figures/maps/web/camera.js"
import { closePolygon } from "./tools.js"

export const MOUSE_REACH_PIXELS = 9
const FINGER_REACH_PIXELS = 18
const DRAG_FROM_PIXELS = 4
const MIDDLE_BUTTON = 1

export function listenForGestures(editor) {
  const { svg } = editor
  const pointers = new Map() // The pixel of each pointer that is down, by its id.
  let press = null // The click or drag that is under way.

  /** Call `handle` with each event of a type and its pixel on the map, and then redraw. */
  function on(type, handle) {
    const listener = event => {
      const box = svg.getBoundingClientRect()
      handle(event, [event.clientX - box.left, event.clientY - box.top])
      editor.update()
    }
    svg.addEventListener(type, listener, { passive: false })
  }

  function forgetPress() {
    press = null
    editor.model.draft = null
  }

  on("pointerdown", (event, pixel) => {
    if (event.button > MIDDLE_BUTTON) return
    svg.setPointerCapture(event.pointerId)
    pointers.set(event.pointerId, pixel)
    editor.reach = event.pointerType === "touch" ? FINGER_REACH_PIXELS : MOUSE_REACH_PIXELS
    if (pointers.size > 1) forgetPress()
    else press = startPress(editor, pixel, event.button === MIDDLE_BUTTON)
  })
  on("pointermove", (event, pixel) => {
    const isPinch = pointers.size === 2 && pointers.has(event.pointerId)
    if (isPinch) editor.view.pinch(pointers, event.pointerId, pixel)
    else if (press) dragTo(editor, press, pixel)
    else editor.hover(pixel)
  })
  on("pointerup", (event, pixel) => {
    pointers.delete(event.pointerId)
    const isClick = press && !press.onlyPans && !press.hasMoved
    const { draft } = editor.model
    forgetPress()
    if (draft) editor.commit(draft)
    else if (isClick) editor.tool.click?.(editor, editor.itemAt(pixel), pixel)
  })
  on("pointercancel", event => {
    pointers.delete(event.pointerId)
    forgetPress()
  })
  on("pointerleave", () => editor.hover(null))
  on("wheel", (event, pixel) => {
    event.preventDefault()
    editor.view.zoomByWheel(event, pixel)
  })
  on("keydown", event => {
    if (event.key === "Escape") forgetPress()
    if (event.ctrlKey || event.metaKey) return
    if (handleKey(editor, event.key)) event.preventDefault()
  })
}

/** Return the state of a press at a pixel. It has no `editAt` if a drag would pan the map. */
function startPress(editor, pixel, onlyPans) {
  const point = editor.view.toPoint(pixel)
  const hit = editor.itemAt(pixel, editor.tool.dragTargets)
  const editAt = onlyPans ? null : editor.tool.drag?.(editor, hit, point)
  return { pixel, place: editor.view.placeAt(pixel), hasMoved: false, onlyPans, editAt }
}

/** Preview the drag's edit, or pan the map, once the pointer has moved too far for a click. */
function dragTo(editor, press, pixel) {
  const threshold = Math.max(DRAG_FROM_PIXELS, editor.reach / 2)
  if (distanceBetween(pixel, press.pixel) > threshold) press.hasMoved = true
  if (!press.hasMoved) return
  editor.hover(null)
  if (press.editAt) editor.model.draft = press.editAt(editor.view.toPoint(pixel))
  else editor.view.panTo(press.place, pixel)
}

/** Do what a key means on the map, and return whether it means anything. */
function handleKey(editor, key) {
  if (key === "Delete" || key === "Backspace") editor.deleteSelected()
  else if (key === "Enter") closePolygon(editor)
  else if (key === "Escape") editor.useTool(editor.toolName)
  else return editor.view.moveByKey(key)
  return true
}
