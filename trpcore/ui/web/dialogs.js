// Streamlit's dialog hears Escape only while it has the focus. It can lose the focus to the page's
// body when a pressed button in it is replaced, as on going from one file's preview to the next.
const CLOSE_BUTTON = '[role="dialog"] > button[aria-label="Close"]'

function onKeyWithoutFocus(event) {
  if (event.key === "Escape" && event.target === document.body) {
    document.querySelector(CLOSE_BUTTON)?.click()
  }
}

export function letEscapeCloseDialogs() {
  if (window.trpDialogs) return
  window.trpDialogs = true
  window.addEventListener("keydown", onKeyWithoutFocus)
}
