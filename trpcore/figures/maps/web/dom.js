// Making elements. Text only ever goes in as text, so no name can become markup.

export function element(name, properties = {}, ...children) {
  const made = Object.assign(document.createElement(name), properties)
  made.append(...children)
  return made
}

export function svgElement(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name)
  for (const [key, value] of Object.entries(attributes)) made.setAttribute(key, value)
  made.append(...children)
  return made
}

/** Set an element's text only if it differs, since setting it forces a layout of the page. */
export function setText(target, text) {
  if (target.textContent !== text) target.textContent = text
}

/**
 * Return sessionStorage, or null in a browser that blocks cookies and so throws on any access to
 * it.
 */
export function tabStorage() {
  try {
    return sessionStorage
  } catch {
    return null
  }
}

/** Return a promise of the library with this global name. Its script is loaded only once. */
export function loadLibrary(name, address) {
  window.trpLibraries ??= {}
  const promises = window.trpLibraries
  promises[name] ??= new Promise((resolve, reject) => {
    if (window[name]) return resolve(window[name])
    const onerror = () => {
      delete promises[name]
      reject(new Error(`${name} could not be loaded. Check the connection, and reload the page.`))
    }
    const onload = () => resolve(window[name])
    document.head.append(element("script", { src: address, onload, onerror }))
  })
  return promises[name]
}

/** Set a theme's colours as CSS variables on an element. */
export function showColours(root, theme) {
  for (const name of ["page", "ink", "muted", "link", "border", "grid"]) {
    root.style.setProperty(`--${name}`, theme[name])
  }
  root.style.colorScheme = theme.dark ? "dark" : "light"
  root.style.setProperty("--land", theme.ground.land)
}
