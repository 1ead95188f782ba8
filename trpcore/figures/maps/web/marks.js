// A symbol in SVG: for the key, for the editor, and for pydeck's icons.
import { element, svgElement } from "./dom.js"

const ARM = 0.3 // Half the width of a cross's arm, as a share of its radius.
const rotated = (x, y, angle) => [
  x * Math.cos(angle) - y * Math.sin(angle),
  x * Math.sin(angle) + y * Math.cos(angle),
]

/** The corners of each shape, for a radius of 1. */
const CORNERS = {
  square: [
    [-1, -1],
    [1, -1],
    [1, 1],
    [-1, 1],
  ],
  triangle: [
    [0, -1],
    [1.15, 0.5],
    [-1.15, 0.5],
  ],
  diamond: [
    [0, -1.2],
    [1.2, 0],
    [0, 1.2],
    [-1.2, 0],
  ],
  hexagon: [0, 1, 2, 3, 4, 5].map(i => rotated(0, 1, (i * Math.PI) / 3)),
  cross: [1, 3, 5, 7].flatMap(eighth =>
    [
      [ARM, -ARM],
      [1.2, -ARM],
      [1.2, ARM],
    ].map(([x, y]) => rotated(x, y, (eighth * Math.PI) / 4)),
  ),
}

/** Return the SVG path data of a mark of this shape and diameter. */
export function markPath(shape, [x, y], size) {
  const r = size / 2
  if (shape === "circle") {
    return `M${x - r},${y}a${r},${r} 0 1 0 ${size},0a${r},${r} 0 1 0 ${-size},0Z`
  }
  return `M${CORNERS[shape].map(([right, down]) => [x + r * right, y + r * down]).join("L")}Z`
}

/** Return the SVG attributes that paint a path in this symbol. */
export function paintAttributes(symbol, colour = symbol.colour) {
  const { shape, size, opacity, dash, inside, rim, rim_size } = symbol
  if (shape === "area") return { fill: colour, opacity }
  if (shape === "line") {
    return {
      fill: "none",
      stroke: colour,
      opacity,
      "stroke-width": size,
      "stroke-dasharray": dash ?? "none",
    }
  }
  if (inside) return { fill: inside, stroke: colour, "stroke-width": rim_size, opacity }
  return { fill: colour, stroke: rim ?? "none", "stroke-width": rim_size, opacity }
}

/** Return a symbol's mark at a pixel, as an SVG element. */
export function markAt(symbol, pixel, size = symbol.size, colour = symbol.colour) {
  return svgElement("path", {
    d: markPath(symbol.shape, pixel, size),
    ...paintAttributes(symbol, colour),
  })
}

/** Return a sample of a symbol, as an SVG element for a box of 22 by 16 pixels. */
function keySample(symbol) {
  const paint = paintAttributes({ ...symbol, opacity: Math.max(0.3, symbol.opacity) })
  if (symbol.shape === "line") return svgElement("path", { d: "M0,8H22", ...paint })
  if (symbol.shape === "area") return svgElement("path", { d: "M2,2h18v12h-18Z", ...paint })
  return markAt(symbol, [11, 8], Math.max(8, Math.min(13, symbol.size)))
}

/** Return a symbol's entry in the map's key. */
export function keyEntry(symbol) {
  const swatch = svgElement(
    "svg",
    { width: 22, height: 16, "aria-hidden": true },
    keySample(symbol),
  )
  return element("span", { className: "key-entry" }, swatch, symbol.name)
}
