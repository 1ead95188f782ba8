// The server keeps the workspace's token in a cookie that no script can read. This script keeps it
// only where that cookie does not reach the server: see trpcore/ui/identity.py.

// This state is kept on the window, because a page switch mounts the component anew.
window.trpVisitor ??= {}
const visitor = window.trpVisitor

/** Return what `action` returns, or null if it throws, as when a browser refuses its site data. */
function attempt(action) {
  try {
    return action()
  } catch {
    return null
  }
}

/** Return the token in the local storage, or else in the cookie that release 0.2 set, or null. */
function storedToken(name) {
  const cookieOfRelease02 = attempt(() => document.cookie.match(`(?:^|; )${name}=([^;]*)`)[1])
  return attempt(() => localStorage.getItem(name)) ?? cookieOfRelease02
}

/** Store the token, and note whether the browser has refused to keep it. */
function storeToken(name, token) {
  attempt(() => localStorage.setItem(name, token))
  visitor.token = token
  visitor.forgotten = storedToken(name) !== token
}

/**
 * Give the server the token that release 0.2 left in the local storage, which may outlast its
 * cookie.
 */
async function handOver(name) {
  const token = attempt(() => localStorage.getItem(name))
  if (!token || visitor.handedOver) return
  visitor.handedOver = true
  const request = { method: "POST", headers: { "X-Trp-Token": token } }
  const answer = await fetch("_trp/earlier-token", request)
    .then(response => response.json())
    .catch(() => ({}))
  if (answer.is_new) location.reload()
  else if (answer.in_cookie) localStorage.removeItem(name)
}

export default function ({ data: { name, token, in_cookie }, setStateValue }) {
  if (in_cookie) {
    handOver(name)
  } else if (!token) {
    // Streamlit reports only a value that has changed, so the time is added for a server that has
    // restarted.
    setStateValue("kept", { token: visitor.token ?? storedToken(name), at: Date.now() })
  } else if (visitor.token !== token) {
    storeToken(name, token)
  }
}
