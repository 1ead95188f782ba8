// The chosen job's card: its facts, the buttons that change its orders, and the form for a report.
// Its fields are never replaced, so news from elsewhere does not wipe what is being typed.
import { setText } from "../../../../figures/maps/web/dom.js"

/** The fields that each kind of report has, by their classes in board.html. */
const REPORT_FIELDS = {
  done: ["time", "by", "remark"],
  arrived: ["time", "by", "remark"],
  more_time: ["length", "by", "remark"],
  blocked: ["time", "remark"],
  not_begun: ["remark"],
  estimate: ["length"],
}

/**
 * Set a list's options, each [text, value], only if they differ: new ones would close an open list.
 */
function setOptions(select, options) {
  const shown = [...select.options].map(option => [option.text, option.value])
  if (JSON.stringify(shown) === JSON.stringify(options)) return
  select.replaceChildren(...options.map(([text, value]) => new Option(text, value)))
}

export class Card {
  /** `send` takes a command for the server. */
  constructor(root, send) {
    /** Return the card's element that has this class. */
    this.part = name => root.querySelector(`.card .${name}`)
    this.send = send
    this.onButton("earlier", () => this.order("earlier"), { repeats: true })
    this.onButton("later", () => this.order("later"), { repeats: true })
    this.onButton("pin", () => this.order(this.job.pinned ? "unpin" : "pin"))
    this.onButton("drop", () => this.order(this.job.optional ? "leave_out" : "cancel"))
    this.onButton("confirm", () => this.order("report", { says: "confirm" }))
    this.part("crew").onchange = ({ target }) => {
      if (target.value) this.order("assign", { crew: target.value })
    }
    this.listenToForm()
  }

  /** Make a button run an action. A double click counts once, unless the action `repeats`. */
  onButton(name, action, { repeats = false } = {}) {
    this.part(name).onclick = event => {
      if (event.currentTarget.ariaDisabled === "true") return
      if (repeats || event.detail < 2) action()
    }
  }

  listenToForm() {
    this.part("says").onchange = () => this.resetForm()
    this.part("time").oninput = () => {
      this.timeIsTyped = true
    }
    this.part("by").onchange = () => {
      this.crewIsChosen = true
    }
    this.part("save").onclick = event => {
      if (event.detail > 1) event.preventDefault() // A double click saves once.
    }
    this.part("report").onsubmit = event => {
      event.preventDefault()
      this.order("report", {
        says: this.part("says").value,
        time: this.timeIsTyped ? this.part("time").value : null,
        hours: this.part("hours").value,
        crew: this.part("by").value,
        note: this.part("remark").value,
      })
    }
  }

  /** Send a command about the card's job. */
  order(kind, fields = {}) {
    this.send({ kind, job: this.job.id, crew: this.job.crew, ...fields })
  }

  /** Show a job, or a hint if `job` is undefined. `data` is the whole board's. */
  show(job, data) {
    const isAnotherJob = job?.id !== this.job?.id
    this.job = job
    this.data = data
    this.part("hint").hidden = Boolean(job)
    this.part("chosen").hidden = !job
    const uses = data.following ? "report on it, move, pin or cancel it" : "move, pin or cancel it"
    setText(
      this.part("hint"),
      `Choose a job to ${uses}. You see what a change costs before you confirm it.`,
    )
    if (!job) return
    for (const name of ["title", "status", "facts", "note", "question"]) {
      setText(this.part(name), job[name])
    }
    this.part("doubt").hidden = !job.question
    this.showCrews()
    this.showButtons()
    this.part("report").hidden = !data.following
    const crewOptions = data.rows.map(({ crew }) => [crew, crew])
    setOptions(this.part("by"), crewOptions)
    if (isAnotherJob) {
      this.part("says").value = job.blocked ? "blocked" : "done"
      this.part("remark").value = ""
      this.resetForm()
    }
    this.fillDefaults()
  }

  /** List the job's own crew, and the crews that are able to take it. */
  showCrews() {
    const { job } = this
    const crews = [...new Set([job.crew ?? "", ...job.able])]
    crews.sort((a, b) => a.localeCompare(b, [], { numeric: true }))
    const options = crews.map(crew => [crew || "Give it to…", crew])
    const select = this.part("crew")
    setOptions(select, options)
    select.value = job.crew ?? ""
    select.disabled = !job.free
  }

  /** Label the buttons that change the job's orders, and enable those that apply. */
  showButtons() {
    const { job, data } = this
    const freeIds = data.jobs
      .filter(each => each.free && each.crew === job.crew)
      .map(each => each.id)
    const route = data.rows.find(row => row.crew === job.crew)?.jobs ?? []
    const movable = route.filter(id => freeIds.includes(id))
    const index = movable.indexOf(job.id)
    const isMovable = index >= 0
    const isReportedDone = job.stage === "done" && job.reported
    this.setEnabled("earlier", index > 0)
    this.setEnabled("later", isMovable && index < movable.length - 1)
    this.setEnabled("pin", isMovable)
    this.setEnabled("drop", job.optional ? isMovable : !isReportedDone)
    setText(this.part("pin"), job.pinned ? "Unpin" : "Pin")
    setText(this.part("drop"), job.optional ? "Leave it out" : "Cancel the job")
  }

  /** Enable or disable a button. `disabled` is not used, since the button would lose the focus. */
  setEnabled(name, isEnabled) {
    this.part(name).ariaDisabled = String(!isEnabled)
  }

  /** Show the fields of the chosen kind of report, with their default values. */
  resetForm() {
    const { data, job } = this
    const kind = this.part("says").value
    for (const name of ["time", "length", "by", "remark"]) {
      this.part(name).hidden = !REPORT_FIELDS[kind].includes(name)
    }
    const time = this.part("time")
    if (data.on_the_clock) {
      Object.assign(time, { type: "datetime-local", min: "", step: 60, title: "" })
    } else {
      Object.assign(time, { type: "number", min: 0, step: "any", title: "Hour" })
    }
    // A hidden field is disabled too, or the browser would still require a value in it.
    time.disabled = time.hidden
    this.part("hours").disabled = this.part("length").hidden
    this.part("hours").value = kind === "estimate" ? job.hours : 1
    setText(this.part("unit"), kind === "estimate" ? "h in all" : "h from now")
    this.part("remark").maxLength = data.note_limit
    this.part("remark").placeholder = `Note (up to ${data.note_limit} characters)`
    this.timeIsTyped = false
    this.crewIsChosen = false
    this.fillDefaults()
  }

  /** Keep the report's time and crew in step with the plan, unless the user has set them. */
  fillDefaults() {
    const { data, job } = this
    const time = this.part("says").value === "done" ? job.done_value : data.now_value
    if (!this.timeIsTyped && this.part("time").value !== time) this.part("time").value = time
    if (!this.crewIsChosen) this.part("by").value = job.crew ?? job.able[0] ?? ""
  }
}
