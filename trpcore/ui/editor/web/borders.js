// The borders come in a component of their own. Its data never changes, so Streamlit sends it once.
export default function ({ data }) {
  window.trpBorders ??= JSON.parse(data.lines)
  window.trpBordersArrived?.()
}
