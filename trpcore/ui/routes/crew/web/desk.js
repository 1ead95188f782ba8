// The phone's contact with the desk: it fetches the orders, and sends reports until each is
// answered.
const POLL_MS = 5000
const TIMEOUT_MS = 20000
const DELIVERED_REPORTS_KEPT = 3

export class Desk {
  /** `address` is the crew's link, and `orders` came with the page. `onChange` redraws the page. */
  constructor(address, memory, orders, onChange) {
    this.address = address
    this.memory = memory
    this.onChange = onChange
    this.reached = true // Whether the last attempt reached the server.
    this.delay = "" // The server's reason for putting a report off.
    this.ended = "" // The server's words, once the link no longer works.
    // A page that opens without a network is a kept copy, whose orders may be older than ours.
    this.latest = memory.get("orders")
    if (!this.latest || this.latest.orders.at < orders.at) this.storeOrders(orders)
  }

  get orders() {
    return this.latest.orders
  }

  /**
   * Return the reports, oldest first: all, or those that are "waiting", "delivered" or "refused".
   */
  reports(state) {
    const all = this.memory
      .keys()
      .filter(key => key.startsWith("report "))
      .map(key => this.memory.get(key))
    return all
      .filter(report => report && (!state || report.state === state))
      .sort((a, b) => a.number - b.number)
  }

  /**
   * Store a new report and start to send it. Its time is given in seconds since the orders came, so
   * it does no harm if the phone's clock is wrong.
   */
  add(job, kind, note, hours) {
    const id = Array.from(crypto.getRandomValues(new Uint32Array(4)), part =>
      part.toString(36),
    ).join("-")
    const seconds = Math.max(0, Date.now() - this.latest.received) / 1000
    const body = { id, job: job.id, kind, note, hours, stamp: this.orders.stamp, seconds }
    const number = (this.reports().at(-1)?.number ?? 0) + 1
    this.memory.set(`report ${id}`, {
      body,
      number,
      title: job.title,
      made: Date.now(),
      state: "waiting",
    })
    this.onChange()
    this.exchange()
  }

  forget(report) {
    this.memory.remove(`report ${report.body.id}`)
  }

  /** Send the waiting reports, fetch the orders, and do so again in a few seconds. */
  async exchange() {
    if (this.busy || this.ended) return
    this.busy = true
    clearTimeout(this.timer)
    try {
      await this.sendWaiting()
      if (!document.hidden && !this.ended) await this.fetchOrders()
      this.reached = true
    } catch {
      this.reached = false
    }
    this.busy = false
    const madeMeanwhile = this.reached && !this.delay && this.reports("waiting").length > 0
    this.timer = setTimeout(() => this.exchange(), madeMeanwhile ? 0 : POLL_MS)
    this.onChange()
  }

  /** Send the waiting reports one at a time and in order, so that Done never overtakes Arrived. */
  async sendWaiting() {
    this.delay = ""
    for (const report of this.reports("waiting")) {
      const options = {
        method: "POST",
        headers: { "Content-Type": "application/json" },
        keepalive: true,
      }
      const answer = await this.request("reports", {
        ...options,
        body: JSON.stringify(report.body),
      })
      if (answer.outcome === "later") this.delay = answer.message
      if (answer.outcome === "later" || this.ended) return
      if (answer.orders) this.storeOrders(answer.orders)
      this.memory.set(`report ${report.body.id}`, {
        ...report,
        state: answer.outcome,
        message: answer.message,
      })
      const oldReports = this.reports("delivered").slice(0, -DELIVERED_REPORTS_KEPT)
      for (const old of oldReports) this.forget(old)
      this.reached = true
      this.onChange()
    }
  }

  async fetchOrders() {
    const answer = await this.request(`orders?have=${this.orders.version}`)
    if (answer.outcome === "later") throw new Error(answer.message)
    if (answer.orders) this.storeOrders({ ...this.orders, ...answer.orders })
  }

  /**
   * Return the server's answer to a request. Throw if there is none in time, or if something else
   * answers in its place, such as a proxy or a hotspot's login page.
   */
  async request(path, options = {}) {
    const timeout = new AbortController()
    setTimeout(() => timeout.abort(), TIMEOUT_MS)
    const response = await fetch(`${this.address}/${path}`, { ...options, signal: timeout.signal })
    const answer = await response.json()
    if (!["delivered", "refused", "later", "ended"].includes(answer.outcome)) {
      throw new Error("Not the desk.")
    }
    if (answer.outcome === "ended") this.end(answer.message)
    return answer
  }

  storeOrders(orders) {
    this.latest = { orders, received: Date.now() }
    this.memory.set("orders", this.latest)
  }

  /**
   * Remove the orders from the phone, because the link no longer works. Waiting reports stay, and
   * are sent through the crew's next link.
   */
  end(message) {
    this.ended = message
    this.memory.remove("orders")
    window.caches?.open("trp-crew").then(cache => cache.delete(this.address))
  }
}
