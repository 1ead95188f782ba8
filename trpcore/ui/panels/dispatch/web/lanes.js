// Draws the crews' rows along the time axis, from the data of trpcore/figures/board.py.
// Throughout, `scale` is in pixels an hour.
import { element } from "../../../../figures/maps/web/dom.js"

const TICK_PX = 72
const LETTER_PX = 7
const MIN_WORK_PX = 2
const MIN_JOB_PX = 12
const NAMED_JOB_PX = 36 // A narrower bar has no room for its name.
const NO_JOBS_PX = 70

/** Set an element's left edge and width, in pixels, and return the element. */
function placed(target, left, width) {
  target.style.left = `${left}px`
  target.style.width = `${Math.max(0, width)}px`
  return target
}

/** Return the signs that go before a job's name, so that no state is told by its colour alone. */
function stateSigns(job) {
  let signs = ""
  if (job.question) signs += "? "
  if (job.stage === "done") signs += "✓ "
  if (job.blocked) signs += "⊘ "
  if (job.pinned) signs += "⚑ "
  if (job.new) signs += "new: "
  return signs
}

export function jobButton(job) {
  const facts = [job.title, job.crew, job.status].filter(Boolean)
  if (job.pinned) facts.push("pinned")
  const title = facts.join(", ")
  const label = element("span", {}, element("b", {}, stateSigns(job) + job.name), job.detail)
  const button = element(
    "button",
    { className: "job", value: job.id, title, ariaLabel: title, tabIndex: -1 },
    label,
  )
  if (job.stage !== "open") button.classList.add(job.reported ? "reported" : "assumed")
  button.classList.toggle("free", job.free)
  button.classList.toggle("doubted", Boolean(job.question))
  return button
}

/**
 * Return a crew's jobs as bars that do not overlap. A short one has its name beside it, if there is
 * room. `makeBar` takes a job and the pixel at which its bar starts, and returns the element.
 */
function barsInARow(jobs, makeBar, endHour, scale) {
  const bars = []
  let right = 0
  for (const [i, job] of jobs.entries()) {
    const left = Math.max(right, job.start * scale)
    right = Math.max(left + MIN_JOB_PX, job.end * scale)
    const bar = placed(makeBar(job, left), left, right - left)
    const gap = (jobs[i + 1]?.start ?? endHour) * scale - right
    if (right - left < NAMED_JOB_PX && gap >= NAMED_JOB_PX) {
      const name = element("em", {}, job.name)
      name.style.maxWidth = `${gap}px`
      bar.classList.add("short")
      bar.append(name)
    }
    bars.push(bar)
  }
  return bars
}

/**
 * Return a job's button, with a mark for each period of work. The bar starts at the pixel `left`.
 */
function jobBar(job, left, scale) {
  const button = jobButton(job)
  for (const [startHour, endHour] of job.work) {
    const start = Math.max(0, startHour * scale - left)
    const end = Math.max(0, endHour * scale - left)
    button.append(placed(element("i"), start, Math.max(MIN_WORK_PX, end - start)))
  }
  return button
}

/**
 * Return the bars of a crew's jobs in the plan that is compared. `jobs` is null if they are the
 * same.
 */
function otherPlanBars(jobs, data, scale) {
  if (!jobs) return []
  if (jobs.length === 0) {
    const note = element("div", { className: "beside" }, "no more jobs")
    return [placed(note, data.now * scale, NO_JOBS_PX)]
  }
  const makeBar = ({ id, name, gained }) => {
    const className = gained ? "beside gained" : "beside"
    const title = `${name} (${id}), ${data.beside_name}`
    return element("div", { className, title }, element("span", {}, gained ? `+ ${name}` : name))
  }
  return barsInARow(jobs, makeBar, data.end, scale)
}

/** Return a shaded band for each period of [start, end] hours. */
function bands(className, periods, scale) {
  return periods.map(([start, end]) =>
    placed(element("div", { className }), start * scale, (end - start) * scale),
  )
}

function crewRow(row, jobs, data, scale) {
  const ownJobs = row.jobs.map(id => jobs.get(id))
  const lane = element(
    "div",
    { className: "lane" },
    ...bands("rest", row.rests, scale),
    ...bands("off", row.off, scale),
    ...barsInARow(ownJobs, (job, left) => jobBar(job, left, scale), data.end, scale),
    ...otherPlanBars(row.beside, data, scale),
  )
  const name = element(
    "div",
    { className: "name", title: `${row.crew} ${row.remark}` },
    element("b", { className: "badge" }, row.badge),
    element("span", {}, row.crew, element("small", {}, row.remark)),
  )
  const rowElement = element("div", { className: "row", crew: row.crew }, name, lane)
  rowElement.style.setProperty("--crew", row.colour)
  return rowElement
}

/** Return the time axis, with the finest set of ticks that has room for its labels. */
function timeAxis(data, scale) {
  const lane = element("div", { className: "lane" })
  const addLabel = (className, hour, text) => {
    const label = element("span", { className }, text)
    label.style.left = `${hour * scale}px`
    lane.append(label)
  }
  const nowText = `now ${data.now_words}`
  for (const [hour, text] of finestTicks(data.ticks, scale)) {
    const fromNow = (hour - data.now) * scale
    const overlapsNow = fromNow > -LETTER_PX * text.length && fromNow < LETTER_PX * nowText.length
    addLabel("tick", hour, data.following && overlapsNow ? "" : text)
  }
  if (data.following) addLabel("now-label", data.now, nowText)
  return element("div", { className: "axis" }, element("div", { className: "name" }), lane)
}

/** Choose among sets of ticks, which go from coarse to fine. A tick is [hour, label]. */
function finestTicks(tickSets, scale) {
  const hasRoom = ticks => {
    if (ticks.length < 2) return true
    const [[firstHour], [secondHour]] = ticks
    return (secondHour - firstHour) * scale >= TICK_PX
  }
  return tickSets.findLast(hasRoom) ?? tickSets[0]
}

/**
 * Fill `lanes` with the time axis, the crews' rows and the line at the present. `jobs` is by id.
 */
export function drawLanes(lanes, data, jobs, scale) {
  const now = element("div", { className: "now", hidden: !data.following })
  now.style.left = `calc(var(--names) + ${data.now * scale}px)`
  lanes.style.width = `calc(var(--names) + ${data.end * scale}px)`
  const rows = data.rows.map(row => crewRow(row, jobs, data, scale))
  lanes.replaceChildren(timeAxis(data, scale), ...rows, now)
}
