// The entry point of the map player, which trpcore/ui/maps.py mounts.
import { showPlayer } from "../../figures/maps/web/player.js"

// The scene comes as text, so that a rerun that leaves it as it was costs nothing.
export default function ({ parentElement, data: [scene, settings], setTriggerValue }) {
  const root = parentElement.querySelector(".trp-player")
  const given = scene + JSON.stringify(settings)
  if (root.given !== given) {
    showPlayer(root, {
      ...JSON.parse(scene),
      ...settings,
      offer: () => setTriggerValue("offer", true),
    })
    root.given = given
  }
  // Streamlit may also clean up just before new data, so check that the map has left the page.
  return function cleanUp() {
    setTimeout(() => {
      if (!root.isConnected) root.player.remove()
    })
  }
}
