// Which part of the map is on the screen. A `place` is [x, y] in map coordinates: in Web Mercator,
// in degrees of the equator, or on a plane, in km. A `pixel` is [left, top].

export const EARTH_RADIUS_KM = 6371.0088
export const DEGREES_PER_RADIAN = 180 / Math.PI
const MAX_LATITUDE = 85.0511
const LONGEST_SCALE_BAR_PIXELS = 110
const ARROWS = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }

export const distanceBetween = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1])
export const clamp = (value, low, high) => Math.min(high, Math.max(low, value))
export const toMercator = latitude =>
  Math.asinh(Math.tan(clamp(latitude, -MAX_LATITUDE, MAX_LATITUDE) / DEGREES_PER_RADIAN)) *
  DEGREES_PER_RADIAN
export const toLatitude = y => Math.atan(Math.sinh(y / DEGREES_PER_RADIAN)) * DEGREES_PER_RADIAN

/** Return the box [west, south, east, north] around some points. */
export function boundsOf(points) {
  const box = [Infinity, Infinity, -Infinity, -Infinity]
  for (const [x, y] of points) {
    box[0] = Math.min(box[0], x)
    box[1] = Math.min(box[1], y)
    box[2] = Math.max(box[2], x)
    box[3] = Math.max(box[3], y)
  }
  return box
}

/** Return the point on a line of pixels that is nearest to a pixel. */
export function nearestOnLine(pixel, line) {
  let best = line[0]
  for (let i = 1; i < line.length; i++) {
    const [x, y] = line[i - 1]
    const dx = line[i][0] - x
    const dy = line[i][1] - y
    const share = clamp(
      ((pixel[0] - x) * dx + (pixel[1] - y) * dy) / (dx * dx + dy * dy || 1),
      0,
      1,
    )
    const foot = [x + share * dx, y + share * dy]
    if (distanceBetween(pixel, foot) < distanceBetween(pixel, best)) best = foot
  }
  return best
}

export class Camera {
  constructor(geographic) {
    this.geographic = geographic
    this.size = [800, 500]
    // `x` and `y` are the place in the middle of the view, and `scale` is the pixels for one unit
    // of the map. `squash` shortens the vertical axis: it is below 1 when the map is tilted.
    this.aim = { x: 0, y: 0, scale: 1, squash: 1 }
  }

  /** A string that changes whenever the view moves or is resized. */
  get viewKey() {
    return JSON.stringify([this.aim, this.size])
  }

  /** The zoom level as web maps count it: at 0, the world is 256 pixels wide. */
  get zoomLevel() {
    return Math.log2((this.aim.scale * 360) / 256)
  }

  /** The box [west, south, east, north] that is in view. */
  get bounds() {
    return [...this.placeAt([0, this.size[1]]), ...this.placeAt([this.size[0], 0])]
  }

  pixelOf([x, y]) {
    const { aim, size } = this
    return [
      size[0] / 2 + (x - aim.x) * aim.scale,
      size[1] / 2 - (y - aim.y) * aim.scale * aim.squash,
    ]
  }

  placeAt([left, top]) {
    const { aim, size } = this
    return [
      aim.x + (left - size[0] / 2) / aim.scale,
      aim.y - (top - size[1] / 2) / (aim.scale * aim.squash),
    ]
  }

  isInView([left, top], margin = 0) {
    const [width, height] = this.size
    return left > -margin && top > -margin && left < width + margin && top < height + margin
  }

  /** Centre and zoom the map so that a box fills it, with a margin in pixels. */
  fitBounds([west, south, east, north], margin) {
    const [across, up] = this.size.map(pixels => Math.max(50, pixels - 2 * margin))
    const scale = Math.min(across / (east - west), up / ((north - south) * this.aim.squash))
    this.aim.x = (west + east) / 2
    this.aim.y = (south + north) / 2
    // A box around a single point gives no scale.
    this.aim.scale = this.clampScale(Number.isFinite(scale) ? scale : up / 2)
  }

  clampScale(scale) {
    return this.geographic ? clamp(scale, 0.8, 1e6) : clamp(scale, 1e-6, 1e4)
  }

  /** Move the map so that `place` lies under `pixel`. */
  panTo(place, pixel) {
    const under = this.placeAt(pixel)
    this.aim.x += place[0] - under[0]
    this.aim.y += place[1] - under[1]
    if (this.geographic) this.aim.y = clamp(this.aim.y, -180, 180)
  }

  /** Zoom about a pixel, which is the middle of the view unless one is given. */
  zoom(factor, pixel = this.size.map(pixels => pixels / 2)) {
    const place = this.placeAt(pixel)
    this.aim.scale = this.clampScale(this.aim.scale * factor)
    this.panTo(place, pixel)
  }

  zoomByWheel(event, pixel) {
    const rate = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 0.002 : 0.05
    this.zoom(Math.exp(-event.deltaY * rate), pixel)
  }

  /**
   * Zoom because one of two fingers has moved to `pixel`. `pointers` holds where each was before.
   */
  pinch(pointers, pointerId, pixel) {
    const [, otherFinger] = [...pointers].find(([id]) => id !== pointerId)
    const before = distanceBetween(pointers.get(pointerId), otherFinger) || 1
    const after = distanceBetween(pixel, otherFinger) || 1
    this.zoom(after / before, otherFinger)
    pointers.set(pointerId, pixel)
  }

  /** Pan or zoom if the key is an arrow, + or -, and return whether it was. */
  moveByKey(key) {
    if (key === "+" || key === "=") {
      this.zoom(1.5)
    } else if (key === "-") {
      this.zoom(1 / 1.5)
    } else if (key in ARROWS) {
      this.panTo(
        this.placeAt([0, 0]),
        ARROWS[key].map(step => 60 * step),
      )
    } else {
      return false
    }
    return true
  }

  /** Set the scale bar to a round distance, as measured at the middle of the map. */
  showScale(bar) {
    const { scale, y } = this.aim
    const degreeKm =
      (EARTH_RADIUS_KM / DEGREES_PER_RADIAN) * Math.cos(toLatitude(y) / DEGREES_PER_RADIAN)
    const kmPerPixel = (this.geographic ? degreeKm : 1) / scale
    const longestKm = LONGEST_SCALE_BAR_PIXELS * kmPerPixel
    const powerOfTen = 10 ** Math.floor(Math.log10(longestKm))
    const digit = [5, 2].find(each => each * powerOfTen <= longestKm) ?? 1
    const km = Number((digit * powerOfTen).toPrecision(1))
    bar.style.width = `${km / kmPerPixel}px`
    bar.textContent = km < 1 ? `${km * 1000} m` : `${km.toLocaleString("en")} km`
  }
}
