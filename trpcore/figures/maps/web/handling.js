// Panning, zooming and pointing on a map that lies in a page: the wheel and a finger that goes up
// or down still scroll the page.
import { distanceBetween } from "./camera.js"

const DRAG_FROM_PIXELS = 6

/**
 * Listen on `surface`. `moved` is called when the camera moves, and `pointed` with the pointer's
 * pixel or null.
 */
export function handleMap(surface, camera, { moved, pointed }) {
  const pointers = new Map() // The pixel of each pointer that is down, by its id.
  let press = null // Where a single pointer went down, and whether it has begun to drag.

  /** Call `handle` with each event of a type and its pixel on the map. */
  function on(type, handle) {
    const listener = event => {
      const box = surface.getBoundingClientRect()
      const viewBefore = camera.viewKey
      handle(event, [event.clientX - box.left, event.clientY - box.top])
      if (camera.viewKey !== viewBefore) moved()
    }
    surface.addEventListener(type, listener, { passive: false })
  }

  function release(event) {
    pointers.delete(event.pointerId)
    press = null
  }

  on("pointerdown", (event, pixel) => {
    surface.setPointerCapture(event.pointerId)
    pointers.set(event.pointerId, pixel)
    press = pointers.size === 1 ? { pixel, place: camera.placeAt(pixel) } : null
    pointed(press ? pixel : null)
  })
  on("pointermove", (event, pixel) => {
    if (pointers.size === 2 && pointers.has(event.pointerId)) {
      camera.pinch(pointers, event.pointerId, pixel)
      return
    }
    if (press && distanceBetween(pixel, press.pixel) > DRAG_FROM_PIXELS) press.isDrag = true
    if (press?.isDrag) camera.panTo(press.place, pixel)
    pointed(press?.isDrag ? null : pixel)
  })
  on("pointerup", release)
  on("pointercancel", event => {
    release(event)
    pointed(null)
  })
  on("pointerleave", event => {
    if (event.pointerType === "mouse") pointed(null)
  })
  on("dblclick", (_, pixel) => camera.zoom(2, pixel))
  on("wheel", (event, pixel) => {
    if (!event.ctrlKey && !event.metaKey) return // A pinch on a touchpad comes with Ctrl.
    event.preventDefault()
    camera.zoomByWheel(event, pixel)
  })
  on("keydown", event => {
    if (!event.ctrlKey && !event.metaKey && camera.moveByKey(event.key)) event.preventDefault()
  })
}
