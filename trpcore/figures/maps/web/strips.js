// Each plan as a strip of jobs, on the curve's time axis. A job has one colour in every strip.
// What a plan shares with the `yardstick`, the plan that it is compared with, is grey,
// and a pointer marks where the two part.
import { element } from "./dom.js"
import { planSwatch } from "./panel.js"

const MOST_LANES_WITH_LABELS = 2

export function drawStrips(holder, { plans, curves, yardstick }) {
  const { margin, xaxis } = curves[0].figure.layout
  holder.style.setProperty("--left", `${margin.l}px`)
  holder.style.setProperty("--right", `${margin.r}px`)
  const percent = hours => `${(100 * hours) / xaxis.range[1]}%`
  holder.replaceChildren(...plans.map(plan => strip(plan, yardstick, percent)))
}

/** Return a plan's strip, with a lane for each crew. `percent` turns hours into a CSS length. */
function strip(plan, yardstick, percent) {
  const name = element("b", { className: "name", title: plan.title }, plan.title)
  const score = element(
    "span",
    { className: "score" },
    plan.total,
    plan.against && ` (${plan.against})`,
  )
  const head = element(
    "div",
    { className: "strip-head" },
    planSwatch(plan),
    name,
    score,
    element("span", { className: "effort" }, plan.effort),
  )
  const labelled = plan.lanes.length <= MOST_LANES_WITH_LABELS
  const lanes = plan.lanes.map(jobs =>
    element(
      "div",
      { className: "lane" },
      ...jobs.map(job => jobBlock(job, plan, labelled, percent)),
    ),
  )
  const track = element(
    "div",
    { className: "track", role: "img", ariaLabel: orderInWords(plan) },
    ...lanes,
  )
  if (plan.parts_at != null) {
    const title = `Here it parts from ${yardstick}`
    track.append(
      element("i", { className: "parting", title, style: `left: ${percent(plan.parts_at)}` }),
    )
  }
  return element("div", { className: "strip" }, head, track)
}

/** Return a job's block, whose paler start is the trip to the site. */
function jobBlock(
  { hours: [departs, arrives, ends], label, tip, colour },
  plan,
  labelled,
  percent,
) {
  const trip = (100 * (arrives - departs)) / (ends - departs || 1)
  const style = `left: ${percent(departs)}; width: ${percent(ends - departs)}; --colour: ${colour}; --trip: ${trip}%`
  const job = element("span", { className: "job", title: tip, style })
  if (labelled) job.append(element("span", {}, label))
  job.classList.toggle("shared", plan.parts_at != null && ends <= plan.parts_at)
  return job
}

function orderInWords({ title, lanes }) {
  const routes = lanes.map(jobs => jobs.map(job => job.label).join(", "))
  return `${title}: ${routes.join("; ")}`
}
