// How the orders differ from those that the crew last said it had read.

/**
 * Return what is kept of the orders once they are read. `all` is the ids of all the crew's jobs.
 */
export function summary(orders) {
  return {
    all: orders.all,
    jobs: orders.jobs.map(({ id, title, digest, done }) => ({ id, title, digest, done })),
  }
}

/**
 * Compare the orders with the summary of those that were `read`. Return `marks`, which is a word
 * for each job that is new, changed or moved up, by its id, and the jobs that are `gone`.
 */
export function changesSince(read, orders) {
  const before = new Map(read.jobs.map(job => [job.id, job]))
  // A job that the crew reports out of turn moves to the front. That is no new order.
  const sequence = orders.jobs
    .filter(job => read.all.includes(job.id) && !job.reported)
    .map(job => job.id)
  const oldSequence = read.all.filter(id => sequence.includes(id))
  const marks = new Map()
  for (const job of orders.jobs.filter(each => !each.done)) {
    const was = before.get(job.id) ?? job
    if (!read.all.includes(job.id)) marks.set(job.id, "New")
    else if (was.done && !job.reported) marks.set(job.id, "Open again")
    else if (was.digest !== job.digest) marks.set(job.id, "Changed")
    else if (sequence.indexOf(job.id) < oldSequence.indexOf(job.id)) marks.set(job.id, "Moved up")
  }
  return { marks, gone: read.jobs.filter(job => !orders.all.includes(job.id)) }
}
