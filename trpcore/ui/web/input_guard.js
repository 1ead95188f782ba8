// The entry point of the guards that trpcore/ui/input_guard.py mounts.
import { countDoubleClicksOnce } from "./clicks.js"
import { watchConnection } from "./connection.js"

export default function ({ data, setStateValue }) {
  countDoubleClicksOnce()
  watchConnection(data.reconnections, news => setStateValue("reconnected", news))
}
