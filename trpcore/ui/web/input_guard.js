// The entry point of the guards that trpcore/ui/input_guard.py mounts.
import { countDoubleClicksOnce } from "./clicks.js"
import { watchConnection } from "./connection.js"
import { letEscapeCloseDialogs } from "./dialogs.js"

export default function ({ data, setStateValue }) {
  countDoubleClicksOnce()
  letEscapeCloseDialogs()
  watchConnection(data.reconnections, news => setStateValue("reconnected", news))
}
