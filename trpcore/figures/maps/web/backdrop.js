// What lies under a map: the base map, the streets and the scene's ground, on one canvas.
import { BaseMap, clearedContext, paintShapes } from "./basemap.js"
import { unpackLayer } from "./scene.js"
import { Streets } from "./streets.js"

export class Backdrop {
  /** `changed` is called whenever the backdrop has to be painted again. */
  constructor(changed) {
    this.changed = changed
  }

  receive(data) {
    this.data = data
    this.ground = data.ground.map(unpackLayer)
    this.baseMap ??= new BaseMap(data.base, data.tiles, this.changed)
    this.baseMap.base = data.base
    this.streets ??= new Streets(data.streets ?? null, this.changed)
  }

  /** Whether tiles of the base map are still loading. */
  get waiting() {
    return Boolean(this.data.on_earth && this.baseMap.waiting)
  }

  paint(canvas, camera) {
    const { on_earth, theme } = this.data
    const context = clearedContext(canvas, camera)
    if (on_earth) {
      this.baseMap.paint(context, camera, theme.ground.sea)
      this.streets.paint(context, camera, theme)
    }
    for (const { symbol, items } of this.ground) paintShapes(context, camera, symbol, items)
  }

  /** Fill in a map's scale bar, its Streets switch and its credit. */
  showControls(part, camera) {
    camera.showScale(part("scale"))
    this.streets.showSwitch(part("streets"), this.data.on_earth)
    this.streets.showCredit(part("credit"), this.data.base.credit)
    part("credit").hidden = !this.data.on_earth
  }

  /** Return the towns to label. There are none over street tiles, which have their own names. */
  towns(camera) {
    return this.data.on_earth && !this.streets.on ? this.baseMap.towns(camera) : []
  }
}
