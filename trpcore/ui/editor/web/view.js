// Where things are on the screen: the projection, panning and zooming.
// A point is [x, y]: in the network's coordinates, or in pixels where it is called `pixel`.

const EARTH_RADIUS_KM = 6371.0088
const RADIAN = 180 / Math.PI
const KM_PER_DEGREE = EARTH_RADIUS_KM / RADIAN
const MARGIN_PIXELS = 44

export const wrap = (longitude, around = 0) =>
  longitude - 360 * Math.round((longitude - around) / 360)
export const apart = (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1])
const clamp = (value, low, high) => Math.min(high, Math.max(low, value))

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

export class View {
  constructor(geographic) {
    this.geographic = geographic
    this.size = [800, 500]
    // `scale` is pixels for a unit of y; `squeeze` narrows x to its true width at one latitude.
    this.camera = { x: 0, y: 0, scale: 1, squeeze: 1 }
  }

  toPixel([x, y], shift = 0) {
    const { camera, size } = this
    return [
      size[0] / 2 + (x + shift - camera.x) * camera.scale * camera.squeeze,
      size[1] / 2 - (y - camera.y) * camera.scale,
    ]
  }

  toPoint([left, top]) {
    const { camera, size } = this
    return [
      camera.x + (left - size[0] / 2) / (camera.scale * camera.squeeze),
      camera.y - (top - size[1] / 2) / camera.scale,
    ]
  }

  /** The point as it is stored: on the globe, and without digits that no hand can place. */
  tidy([x, y]) {
    const round = value => Number(value.toFixed(this.geographic ? 5 : 3))
    return (this.geographic ? [wrap(x), clamp(y, -90, 90)] : [x, y]).map(round)
  }

  unwrap(line) {
    let previous = line[0][0]
    return this.geographic ? line.map(([x, y]) => [(previous = wrap(x, previous)), y]) : line
  }

  /** The line in pixels, once for each time that it shows: the globe repeats sideways. */
  copies(line, [west, south, east, north] = boundsOf(line)) {
    const [left, top] = this.toPoint([-20, -20])
    const [right, bottom] = this.toPoint([this.size[0] + 20, this.size[1] + 20])
    if (south > top || north < bottom) return []
    if (!this.geographic) return west > right || east < left ? [] : [line.map(p => this.toPixel(p))]
    const shown = []
    for (let shift = 360 * Math.ceil((left - east) / 360); west + shift <= right; shift += 360) {
      shown.push(line.map(point => this.toPixel(point, shift)))
    }
    return shown
  }

  pixelsOf(point) {
    return this.copies([point]).flat()
  }

  fit([west, south, east, north]) {
    const y = (south + north) / 2
    const squeeze = this.geographic ? Math.max(0.3, Math.cos(y / RADIAN)) : 1
    const room = this.size.map(pixels => Math.max(50, pixels - 2 * MARGIN_PIXELS))
    const scale = Math.min(room[0] / ((east - west) * squeeze), room[1] / (north - south))
    this.camera = { x: (west + east) / 2, y, squeeze, scale: this.limited(scale) }
  }

  limited(scale) {
    return this.geographic ? clamp(scale, 1.2, 1e6) : clamp(scale, 1e-6, 1e4)
  }

  /** Move the map so that `point` lies under `pixel`. */
  hold(point, pixel) {
    const under = this.toPoint(pixel)
    this.camera.x += point[0] - under[0]
    this.camera.y += point[1] - under[1]
    if (this.geographic) this.camera.y = clamp(this.camera.y, -90, 90)
  }

  zoom(factor, pixel = this.size.map(pixels => pixels / 2)) {
    const point = this.toPoint(pixel)
    this.camera.scale = this.limited(this.camera.scale * factor)
    this.hold(point, pixel)
  }

  distanceKm(a, b) {
    if (!this.geographic) return apart(a, b)
    const half = axis => Math.sin((b[axis] - a[axis]) / RADIAN / 2) ** 2
    const haversine = half(1) + Math.cos(a[1] / RADIAN) * Math.cos(b[1] / RADIAN) * half(0)
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, haversine)))
  }

  /** The point `km` from `centre`, at `bearing` radians clockwise from north. */
  towards([x, y], km, bearing) {
    const { sin, cos } = Math
    if (!this.geographic) return [x + km * sin(bearing), y + km * cos(bearing)]
    const [from, arc] = [y / RADIAN, km / EARTH_RADIUS_KM]
    const to = Math.asin(sin(from) * cos(arc) + cos(from) * sin(arc) * cos(bearing))
    const east = Math.atan2(sin(bearing) * sin(arc) * cos(from), cos(arc) - sin(from) * sin(to))
    return [x + east * RADIAN, to * RADIAN]
  }

  /** A round distance for the scale bar, and its width at the middle of the map. */
  scaleBar() {
    const { scale, squeeze, y } = this.camera
    const kmPerUnit = this.geographic ? KM_PER_DEGREE * Math.max(0.01, Math.cos(y / RADIAN)) : 1
    const kmPerPixel = kmPerUnit / (scale * squeeze)
    const decade = 10 ** Math.floor(Math.log10(120 * kmPerPixel))
    const km = decade * [5, 2, 1].find(step => step === 1 || step * decade <= 120 * kmPerPixel)
    return { km: Number(km.toPrecision(1)), pixels: km / kmPerPixel }
  }
}
