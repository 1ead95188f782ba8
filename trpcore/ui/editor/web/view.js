// The editor's camera. A `point` is [x, y] in the network's own coordinates: longitude and latitude
// on the globe, or km on a plane.
import {
  boundsOf,
  Camera,
  clamp,
  DEGREES_PER_RADIAN,
  distanceBetween,
  EARTH_RADIUS_KM,
  toLatitude,
  toMercator,
} from "../../../figures/maps/web/camera.js"

const MARGIN_PIXELS = 44
const STRAIGHT_DEGREES = 0.5 // A line that spans less latitude than this is drawn straight.

/** Return the same meridian as a longitude within 180 degrees of `around`. */
export function wrapLongitude(longitude, around = 0) {
  return longitude - 360 * Math.round((longitude - around) / 360)
}

export class View extends Camera {
  /** Return the pixel of a point, which is first moved east by `shift` degrees. */
  toPixel([x, y], shift = 0) {
    return this.pixelOf([x + shift, this.geographic ? toMercator(y) : y])
  }

  toPoint(pixel) {
    const [x, y] = this.placeAt(pixel)
    return [x, this.geographic ? toLatitude(y) : y]
  }

  /** Return a point as it is stored: with a valid longitude and latitude, and to about a metre. */
  forStorage([x, y]) {
    const round = (value, digits) => Number(value.toFixed(digits))
    if (!this.geographic) return [round(x, 3), round(y, 3)]
    return [round(wrapLongitude(x), 5), round(clamp(y, -90, 90), 5)]
  }

  /** Return the point under a pixel, as it is stored. */
  storedPointAt(pixel) {
    return this.forStorage(this.toPoint(pixel))
  }

  /** Return a line whose longitudes do not jump where it crosses the 180th meridian. */
  unwrap(points) {
    if (!this.geographic) return points
    let longitude = points[0][0]
    return points.map(([x, y]) => {
      longitude = wrapLongitude(x, longitude)
      return [longitude, y]
    })
  }

  /** Return a line in pixels, once for each time that it is in view: the globe repeats sideways. */
  linesOf(points, bounds = boundsOf(points)) {
    const [west, south, east, north] = bounds
    const [left, top] = this.toPoint([-20, -20])
    const [right, bottom] = this.toPoint([this.size[0] + 20, this.size[1] + 20])
    if (south > top || north < bottom) return []
    if (!this.geographic) {
      if (west > right || east < left) return []
      return [points.map(point => this.toPixel(point))]
    }
    const lines = []
    for (let shift = 360 * Math.ceil((left - east) / 360); west + shift <= right; shift += 360) {
      lines.push(densified(points).map(point => this.toPixel(point, shift)))
    }
    return lines
  }

  /** Return a point's pixel, once for each time that it is in view. */
  pixelsOf(point) {
    return this.linesOf([point]).flat()
  }

  /** Centre and zoom the map on bounds that are in the network's coordinates. */
  fit([west, south, east, north]) {
    if (this.geographic) {
      this.fitBounds([west, toMercator(south), east, toMercator(north)], MARGIN_PIXELS)
    } else {
      this.fitBounds([west, south, east, north], MARGIN_PIXELS)
    }
  }

  distanceKm(a, b) {
    if (!this.geographic) return distanceBetween(a, b)
    const haversine = degrees => Math.sin(degrees / DEGREES_PER_RADIAN / 2) ** 2
    const cosine = degrees => Math.cos(degrees / DEGREES_PER_RADIAN)
    const ofArc = haversine(b[1] - a[1]) + cosine(a[1]) * cosine(b[1]) * haversine(b[0] - a[0])
    return 2 * EARTH_RADIUS_KM * Math.asin(Math.sqrt(Math.min(1, ofArc)))
  }

  /** Return the point that is `km` from another, at `bearing` radians clockwise from north. */
  destination([x, y], km, bearing) {
    const { sin, cos } = Math
    if (!this.geographic) return [x + km * sin(bearing), y + km * cos(bearing)]
    const from = y / DEGREES_PER_RADIAN
    const arc = km / EARTH_RADIUS_KM
    const to = Math.asin(sin(from) * cos(arc) + cos(from) * sin(arc) * cos(bearing))
    const east = Math.atan2(sin(bearing) * sin(arc) * cos(from), cos(arc) - sin(from) * sin(to))
    return [x + east * DEGREES_PER_RADIAN, to * DEGREES_PER_RADIAN]
  }
}

/**
 * Return a line with enough points to keep its course when projected, as geo/projection.py does.
 */
function densified(points) {
  const dense = []
  for (const [i, [x, y]] of points.entries()) {
    const [toX, toY] = points[i + 1] ?? [x, y]
    // A meridian is straight on the map, however long it is.
    const steps = toX === x ? 1 : Math.max(1, Math.ceil(Math.abs(toY - y) / STRAIGHT_DEGREES))
    for (let step = 0; step < steps; step++) {
      dense.push([x + ((toX - x) * step) / steps, y + ((toY - y) * step) / steps])
    }
  }
  return dense
}
