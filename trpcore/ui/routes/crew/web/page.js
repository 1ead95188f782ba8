// Draws a crew's page. Text only ever goes in as text, so no name or note can become markup.
import { changesSince, summary } from "./changes.js"
import { Desk } from "./desk.js"
import { Memory } from "./memory.js"

const REPORT_LABELS = {
  arrived: "Arrived",
  done: "Done",
  more_time: "Need more time",
  blocked: "Blocked",
}
const DOUBLE_TAP_MS = 400

const byId = id => document.getElementById(id)
const start = JSON.parse(byId("start").textContent)
const address = location.origin + location.pathname.replace(/\/$/, "")
const memory = new Memory(start.orders.memory)
const desk = new Desk(address, memory, start.orders, draw)
const drawn = new Map() // The HTML that each part of the page was last given, by its id.
let unconfirmed = null // The job and the kind of the report that the dialog is about.

/** Return a new element. Children that are null or empty are left out. */
function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties)
  made.append(...children.filter(Boolean))
  return made
}

/** Return a paragraph, or null if there is no text. */
function paragraph(text, className = "") {
  return text ? element("p", { className, dir: "auto" }, text) : null
}

function button(label, onclick, className = "") {
  return element("button", { type: "button", onclick, className }, label)
}

/** Return whether the crew has reported that it is at work on a job. */
function isUnderWay(job) {
  return job.reported === "arrived" || job.reported === "more_time"
}

function ago(time) {
  const minutes = Math.floor((Date.now() - time) / 60000)
  if (minutes < 1) return "just now"
  return minutes < 60
    ? `${minutes} min ago`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min ago`
}

/** Redraw a part only if it has changed, and leave open the jobs that were open. */
function show(id, ...children) {
  const part = byId(id)
  const fresh = element("div", {}, ...children)
  if (drawn.get(id) === fresh.innerHTML) return
  drawn.set(id, fresh.innerHTML)
  const open = Array.from(part.querySelectorAll("details[open]"), each => each.id)
  for (const each of fresh.querySelectorAll("details")) each.open = open.includes(each.id)
  part.replaceChildren(fresh)
}

/** Return the jobs as they will stand once the reports that wait have been delivered. */
function jobsWithWaitingReports() {
  const latest = new Map(desk.reports("waiting").map(report => [report.body.job, report.body.kind]))
  return desk.orders.jobs.map(job => {
    const kind = latest.get(job.id)
    if (!kind) return job
    return {
      ...job,
      reported: kind,
      done: kind === "done",
      question: "",
      standing: `${REPORT_LABELS[kind]}: not sent yet.`,
    }
  })
}

/** Return the class and the text of the status line. */
function status() {
  const waiting = desk.reports("waiting").length
  const reports = waiting === 1 ? "1 report" : `${waiting} reports`
  if (desk.ended) return ["bad", desk.ended]
  if (waiting && desk.delay) return ["wait", `${reports} not sent yet. ${desk.delay}`]
  if (waiting && desk.reached) return ["wait", `Sending ${reports}…`]
  if (waiting && memory.unsaved.size) {
    return ["wait", `No contact. ${reports} not sent yet: do not close this page.`]
  }
  if (waiting) return ["wait", `No contact. ${reports} saved here. Trying again…`]
  if (desk.reports("refused").length) return ["bad", "A report was not accepted. Call the desk."]
  if (!desk.reached) {
    return ["wait", `No contact with the desk. Orders last checked ${ago(desk.latest.received)}.`]
  }
  if (desk.reports().length) return ["good", "✓ Your reports have reached the desk."]
  return ["good", "✓ In contact with the desk."]
}

function markRead() {
  memory.set("read", summary(desk.orders))
}

/** Return the notice that says how the orders have changed, or null if they have not. */
function newOrders({ marks, gone }, jobs) {
  if (!marks.size && !gone.length) return null
  const gotIt = () => {
    markRead()
    draw()
  }
  const parts = [element("h2", {}, "New orders")]
  for (const mark of new Set(marks.values())) {
    const marked = jobs.filter(job => marks.get(job.id) === mark)
    parts.push(jobsInALine(mark, marked))
  }
  if (gone.length) parts.push(jobsInALine("Taken off your list", gone))
  parts.push(button("Got it", gotIt))
  return element("div", { className: "notice", role: "alert" }, ...parts)
}

function jobsInALine(label, jobs) {
  const names = jobs.map(job => `${job.title} (${job.id})`)
  return paragraph(`${label}: ${names.join(", ")}.`)
}

/** Return the links that open the job's site in a phone's map, or null if it has none. */
function mapLinks(job) {
  if (!job.maps.Android) return null
  const links = Object.entries(job.maps).map(([phone, href]) =>
    element("a", { href, rel: "noreferrer" }, `${phone} map`),
  )
  return element("p", { className: "maps" }, ...links)
}

/** Return the elements under an open job's heading: its place, buttons, status and facts. */
function jobParts(job) {
  const likelyKind = isUnderWay(job) ? "done" : "arrived"
  const buttons = Object.entries(REPORT_LABELS).map(([kind, label]) =>
    button(label, () => confirmReport(job, kind), kind === likelyKind ? "main" : ""),
  )
  const facts = job.facts.flatMap(([label, words]) => [
    element("dt", {}, label),
    element("dd", { dir: "auto" }, words),
  ])
  return [
    paragraph(job.place),
    mapLinks(job),
    element("div", { className: "buttons" }, ...buttons),
    paragraph(job.standing),
    paragraph(job.question, "notice"),
    element("dl", {}, ...facts),
  ]
}

function heading(tag, job, marks) {
  const mark = marks.has(job.id) ? element("mark", {}, marks.get(job.id)) : null
  return element(tag, {}, element("bdi", {}, job.title), mark)
}

function nextJob(job, marks) {
  if (!job) return paragraph(desk.orders.idle, "notice")
  return element(
    "article",
    {},
    paragraph(`Next job: ${job.id}`, "small"),
    heading("h2", job, marks),
    ...jobParts(job),
  )
}

function otherJobs(title, jobs, marks) {
  const folded = job =>
    element(
      "details",
      { id: `job ${job.id}` },
      heading("summary", job, marks),
      paragraph(`Job ${job.id}`, "small"),
      ...jobParts(job),
    )
  return jobs.length ? [element("h3", {}, title), ...jobs.map(folded)] : []
}

function finishedJob(job) {
  const reopen = button("Not done after all", () => confirmReport(job, "more_time"))
  const parts = [
    paragraph(`${job.title} (${job.id})`),
    paragraph(job.standing),
    paragraph(job.question, "notice"),
    reopen,
  ]
  return element("li", { className: "finished" }, ...parts)
}

function reportLine(report) {
  const { kind, job, note } = report.body
  const parts = [
    element("p", {}, element("b", {}, `${REPORT_LABELS[kind]}: `), `${report.title} (${job})`),
  ]
  if (note) parts.push(paragraph(`“${note}”`))
  const made = `Made ${ago(report.made)}.`
  if (report.state === "delivered") {
    return element(
      "li",
      { className: "report good" },
      ...parts,
      paragraph(`✓ Reached the desk. ${made}`),
    )
  }
  if (report.state === "waiting") {
    const outcome = desk.ended ? "Not sent: call the desk." : "Not sent yet."
    return element("li", { className: "report wait" }, ...parts, paragraph(`${outcome} ${made}`))
  }
  const dismiss = () => {
    desk.forget(report)
    draw()
  }
  parts.push(paragraph(`Not accepted. ${report.message} ${made}`), button("Dismiss", dismiss))
  return element("li", { className: "report bad" }, ...parts)
}

function list(title, items) {
  return items.length ? [element("h3", {}, title), element("ul", {}, ...items)] : []
}

function draw() {
  const [className, words] = status()
  byId("status").className = className
  show("status", words)
  const reports = desk
    .reports()
    .reverse()
    .filter(report => !desk.ended || report.state === "waiting")
  show("reports", ...list("Your reports", reports.map(reportLine)))
  if (desk.ended) {
    byId("dialog").close()
    for (const id of ["dateline", "notices", "next", "later", "footer"]) show(id)
    return
  }
  const { orders } = desk
  const jobs = jobsWithWaitingReports()
  const changes = changesSince(memory.get("read") ?? summary(orders), orders)
  if (!changes.marks.size && !changes.gone.length) markRead()
  const open = jobs.filter(job => !job.done)
  const next = open.find(isUnderWay) ?? open[0]
  show("dateline", orders.dateline)
  show("notices", newOrders(changes, jobs), paragraph(orders.notice, "notice"))
  show("next", nextJob(next, changes.marks))
  const later = open.filter(job => job !== next)
  const done = jobs.filter(job => job.done).reverse()
  show("later", ...otherJobs("Then", later, changes.marks), ...list("Done", done.map(finishedJob)))
  show("footer", orders.footer)
}

/** Open the dialog in which a report is confirmed, so that one stray tap sends nothing. */
function confirmReport(job, kind) {
  unconfirmed = { job, kind }
  // The second tap of a double tap may land where Send appears.
  byId("send").disabled = true
  setTimeout(() => {
    byId("send").disabled = false
  }, DOUBLE_TAP_MS)
  byId("form").reset()
  byId("question").textContent = REPORT_LABELS[kind]
  byId("subject").textContent = `${job.title} (${job.id})`
  byId("needed").hidden = kind !== "more_time"
  const prompt = kind === "blocked" ? "What is in the way?" : "Note for the desk"
  byId("prompt").textContent = `${prompt} (optional)`
  checkNote()
  byId("dialog").showModal()
}

/** Keep the form from being sent while the note is too long. */
function checkNote() {
  const over = [...byId("note").value].length - start.longestNote
  byId("note").setCustomValidity(
    over > 0 ? `A note can have ${start.longestNote} characters. Take out ${over}.` : "",
  )
}

function send(event) {
  event.preventDefault()
  if (!byId("dialog").open) return
  byId("dialog").close()
  const hours = unconfirmed.kind === "more_time" ? Number(byId("hours").value) : null
  desk.add(unconfirmed.job, unconfirmed.kind, byId("note").value.trim(), hours)
}

byId("form").onsubmit = send
byId("note").oninput = checkNote
byId("cancel").onclick = () => byId("dialog").close()
addEventListener("online", () => desk.exchange())
document.addEventListener("visibilitychange", () => desk.exchange())
// Browsers offer service workers only over HTTPS and on loopback.
navigator.serviceWorker?.register(`${address}/worker.js`, { scope: address }).catch(console.warn)
draw()
desk.exchange()
