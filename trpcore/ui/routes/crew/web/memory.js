// What the phone remembers for one crew of one scenario, over a reload or a closed tab.
// Each report has an entry of its own, so that two tabs cannot overwrite each other's.
export class Memory {
  constructor(name) {
    this.prefix = `trp-crew ${name} `
    this.unsaved = new Map() // What the browser refused to store lasts as long as the tab.
  }

  get(key) {
    if (this.unsaved.has(key)) return this.unsaved.get(key)
    return this.keys().includes(key) ? JSON.parse(localStorage.getItem(this.prefix + key)) : null
  }

  set(key, value) {
    try {
      localStorage.setItem(this.prefix + key, JSON.stringify(value))
      this.unsaved.delete(key)
    } catch {
      this.unsaved.set(key, value)
    }
  }

  remove(key) {
    if (this.unsaved.has(key)) this.unsaved.delete(key)
    else if (this.keys().includes(key)) localStorage.removeItem(this.prefix + key)
  }

  keys() {
    const keys = new Set(this.unsaved.keys())
    try {
      for (const key of Object.keys(localStorage)) {
        if (key.startsWith(this.prefix)) keys.add(key.slice(this.prefix.length))
      }
    } catch {
      // A browser that blocks site data throws on any access to localStorage.
    }
    return [...keys]
  }
}
