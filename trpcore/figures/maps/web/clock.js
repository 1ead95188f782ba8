// The hour that is shown, and the controls that move it.
import { clamp } from "./camera.js"
import { setText } from "./dom.js"

const SLIDER_STEPS = 1000
const LONGEST_FRAME_SECONDS = 0.5 // A tab that was hidden does not jump ahead.

export class Clock {
  constructor(player) {
    this.player = player
    this.part = player.part
    this.hour = null
    this.playing = false
    this.part("play").onclick = () => this.play(!this.playing)
    this.part("previous").onclick = () => this.goTo(this.events.findLast(at => at < this.hour) ?? 0)
    this.part("next").onclick = () => this.goTo(this.events.find(at => at > this.hour) ?? this.end)
    const slider = this.part("hour")
    slider.max = SLIDER_STEPS
    slider.oninput = () => this.goTo((slider.value / SLIDER_STEPS) * this.end)
  }

  /**
   * Take new data. The clock keeps its hour unless the scenario or its present hour has changed.
   */
  receive({ clock: { now, end, start, zone }, maps }, isAnotherScenario) {
    this.events = maps.flatMap(map => map.events.map(([at]) => at)).sort((a, b) => a - b)
    // A replay lasts this many seconds at the usual speed.
    this.seconds = clamp(1.2 * maps[0].events.length, 10, 60)
    this.timeFormat = new Intl.DateTimeFormat("en-GB", {
      weekday: "short",
      day: "numeric",
      month: "short",
      hour: "2-digit",
      minute: "2-digit",
      timeZone: zone,
    })
    const hour = isAnotherScenario || now !== this.now ? now : Math.min(end, this.hour)
    this.hour = hour
    this.now = now
    this.end = end
    this.start = start
    if (isAnotherScenario) this.play(false)
    for (const name of ["play", "previous", "next", "hour"]) this.part(name).disabled = !end
  }

  play(playing) {
    if (playing && this.hour >= this.end) this.hour = 0
    this.playing = playing
    this.lastTickAt = performance.now()
    this.part("play").textContent = playing ? "Pause" : "Play"
    this.part("play").classList.toggle("playing", playing)
    this.player.update()
  }

  goTo(hour) {
    this.hour = clamp(hour, 0, this.end)
    this.play(false)
  }

  /** Return an hour as a date and time if the scenario has a start time, and otherwise in hours. */
  words(hour) {
    if (this.start == null) return this.hoursWords(hour)
    const minutesSinceEpoch = Math.round(this.start / 60 + 60 * hour)
    return this.timeFormat.format(60_000 * minutesSinceEpoch).replaceAll(",", "")
  }

  hoursWords(hour) {
    const digits = { minimumFractionDigits: 1, maximumFractionDigits: 1 }
    return `${hour.toLocaleString("en", digits)} h`
  }

  /**
   * Advance by the real time that has passed, and return the hour. A slow machine thus drops
   * frames.
   */
  tick() {
    if (this.playing) {
      const seconds = Math.min(LONGEST_FRAME_SECONDS, (performance.now() - this.lastTickAt) / 1000)
      this.lastTickAt = performance.now()
      this.hour += (this.part("speed").value * seconds * this.end) / this.seconds
      if (this.hour >= this.end) this.goTo(this.end)
    }
    const { hour, start, end } = this
    const words = this.words(hour)
    if (start == null) {
      setText(this.part("hours"), words)
      setText(this.part("time"), "from the start")
    } else {
      const [weekday, day, month, time] = words.split(" ")
      setText(this.part("hours"), `${weekday} ${time}`)
      setText(this.part("time"), `${day} ${month} · ${this.hoursWords(hour)}`)
    }
    this.part("hour").value = (SLIDER_STEPS * hour) / (end || 1)
    this.part("hour").ariaValueText = words
    return hour
  }
}
