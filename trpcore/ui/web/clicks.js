// A double click on a button counts once. By its second click, the first may have put another
// button under the pointer, or a dialog's backdrop.
const BUTTONS = '[data-testid="stButton"] button, [data-testid="stFormSubmitButton"] button'
const REPEATABLE = ".st-key-trp-undo, .st-key-trp-redo, .st-key-trp-repeatable"
const LONGEST_FOCUS_WAIT_MS = 5_000

let beganOnButton = false

function onPress(event) {
  if (event.detail > 1 && beganOnButton) {
    event.preventDefault()
    event.stopImmediatePropagation()
  } else if (event.type === "click") {
    const button = event.target.closest?.(BUTTONS)
    beganOnButton = Boolean(button && !button.closest(REPEATABLE))
    const isFromKeyboard = event.detail === 0
    if (button && isFromKeyboard) {
      const index = buttonsLabelledLike(button).indexOf(button)
      keepFocus(button, index, Date.now() + LONGEST_FOCUS_WAIT_MS)
    }
  }
}

/**
 * Wait until a button is replaced, as one that acts once is after each press, and give the focus to
 * its successor. That is the button at `index` among those with the same label.
 */
function keepFocus(button, index, deadline) {
  if (button.isConnected) {
    if (Date.now() < deadline) setTimeout(() => keepFocus(button, index, deadline), 50)
  } else if (document.activeElement === document.body) {
    buttonsLabelledLike(button)[index]?.focus()
  }
}

function buttonsLabelledLike(button) {
  return [...document.querySelectorAll(BUTTONS)].filter(
    each => each.textContent === button.textContent,
  )
}

export function countDoubleClicksOnce() {
  if (window.trpClicks) return
  window.trpClicks = true
  for (const type of ["mousedown", "mouseup", "click"]) window.addEventListener(type, onPress, true)
}
