// The large curve. Plotly draws it once, and a cursor that lies over it follows the clock.
import { clamp } from "./camera.js"
import { element, loadLibrary, setText } from "./dom.js"
import { planSwatch, WHOLE_NUMBER } from "./panel.js"
import { indexAt } from "./scene.js"

export class Curve {
  constructor(player) {
    this.player = player
    this.part = player.part
    const plot = this.part("plot")
    const choice = this.part("measure")
    choice.onchange = () => {
      this.chosen = choice.value // Until the user chooses, new plans open on their first measure.
      player.update()
    }
    const goToPointer = event => {
      if (event.buttons !== 1) return
      const { margin, xaxis } = this.curve.figure.layout
      const share = (event.offsetX - margin.l) / (plot.clientWidth - margin.l - margin.r)
      player.clock.goTo(clamp(share, 0, 1) * xaxis.range[1])
    }
    plot.onpointerdown = goToPointer
    plot.onpointermove = goToPointer
  }

  receive({ curves, plans }) {
    const option = ({ title }) => new Option(title, title, false, title === this.chosen)
    this.part("measure").replaceChildren(...curves.map(option))
    this.dots = plans.map(({ color }) => element("i", { style: `background: ${color}` }))
    this.values = plans.map(() => element("b"))
    this.part("cursor").replaceChildren(...this.dots)
    const reading = (plan, i) => element("span", {}, planSwatch(plan), plan.title, this.values[i])
    this.part("readings").replaceChildren(...plans.map(reading))
    this.curves = curves
  }

  /**
   * Remember the plot's size. Reading it at every frame would force a layout of the page each time.
   */
  measure() {
    const plot = this.part("plot")
    this.size = [plot.clientWidth, plot.clientHeight]
  }

  async paint(hour) {
    const curve = this.curves[this.part("measure").selectedIndex]
    const { data, layout } = curve.figure
    const [width, height] = this.size
    if (curve !== this.curve || this.drawnSize !== String(this.size)) {
      this.curve = curve
      this.drawnSize = String(this.size)
      setText(this.part("gap"), curve.gap ?? "")
      const Plotly = await loadLibrary("Plotly", this.player.data.libraries?.plotly)
      const sized = structuredClone({ ...layout, width, height })
      await Plotly.react(this.part("lines"), structuredClone(data), sized, { staticPlot: true })
      // Other plans have come meanwhile, with a frame of their own.
      if (!this.curves.includes(curve)) return
    }
    const { margin, xaxis, yaxis } = layout
    const pixelsAlong = (value, [low, high], pixels) => ((value - low) / (high - low)) * pixels
    const plotHeight = height - margin.t - margin.b
    const left = margin.l + pixelsAlong(hour, xaxis.range, width - margin.l - margin.r)
    this.part("cursor").style.cssText =
      `height: ${plotHeight}px; translate: ${left}px ${margin.t}px`
    this.part("veil").style.cssText = `height: ${plotHeight}px; translate: ${left}px ${margin.t}px`
    this.part("strip-cursor").style.translate = `${left}px`
    curve.steps.forEach(([hours, counts], i) => {
      const count = counts[Math.max(0, indexAt(hours, hour))]
      this.dots[i].style.translate =
        `0 ${plotHeight - pixelsAlong(count, yaxis.range, plotHeight)}px`
      setText(this.values[i], WHOLE_NUMBER.format(count))
    })
  }
}
