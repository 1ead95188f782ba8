// Shows a classroom picture. Its markup comes from the server, which has escaped users' text.
export default function ({ parentElement, data }) {
  const root = parentElement.querySelector(".trp")
  if (root.markup === data) return
  root.markup = data
  root.innerHTML = data
}
