// Numbered commands for the server, which applies each once: see trpcore/ui/inbox.py.
// Messages can be merged, overtaken or lost on their way, so each carries all that lack a receipt.
export class Outbox {
  constructor() {
    this.sender = Math.random().toString(36).slice(2)
    this.pending = []
    this.count = 0
  }

  /**
   * Take the server's receipt, and drop the commands that it confirms. A new session has not seen
   * the others, so they are sent again. `deliver` sends a message to the server.
   */
  receive(receipt, deliver) {
    const before = this.receipt
    this.receipt = receipt
    this.deliver = deliver
    if (before && before.document !== receipt.document) this.pending = []
    const confirmed = receipt.sender === this.sender ? receipt.number : 0
    this.pending = this.pending.filter(command => command.number > confirmed)
    if (before && before.session !== receipt.session && this.pending.length) this.flush()
  }

  add(command) {
    this.count += 1
    this.pending.push({ ...command, number: this.count })
  }

  /** Send all the commands that have no receipt yet. */
  flush() {
    const { session, document } = this.receipt
    this.deliver({ session, document, sender: this.sender, commands: [...this.pending] })
  }
}
