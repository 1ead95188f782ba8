// Steps through the frames of a solver's walkthrough. They all come at once, so a step does not
// wait for the server.
const STEP_MS = 1600
// A presenter's clicker sends Page Up and Page Down.
const STEPS_BY_KEY = { ArrowLeft: -1, PageUp: -1, ArrowRight: 1, PageDown: 1 }

export default function ({ parentElement, data }) {
  const find = selector => parentElement.querySelector(selector)
  const slider = find("input")
  const play = find(".play")
  const last = data.frames.length - 1
  let timer = null

  function show(step) {
    slider.value = step // The slider keeps the step within its range.
    const index = slider.valueAsNumber
    find(".sentence").textContent = data.frames[index].sentence
    find(".stage").innerHTML = data.frames[index].markup
    find("output").textContent = `${index + 1} / ${last + 1}`
    find("[data-by='-1']").ariaDisabled = index === 0
    find("[data-by='1']").ariaDisabled = index === last
    if (index === last) setPlaying(false)
  }

  function setPlaying(playing) {
    clearInterval(timer)
    timer = playing ? setInterval(() => show(slider.valueAsNumber + 1), STEP_MS) : null
    play.textContent = playing ? "Pause" : "Play"
  }

  function stepBy(steps) {
    setPlaying(false)
    show(slider.valueAsNumber + steps)
  }

  slider.max = last
  slider.oninput = () => stepBy(0)
  for (const button of parentElement.querySelectorAll("[data-by]")) {
    button.onclick = () => stepBy(Number(button.dataset.by))
  }
  play.onclick = () => {
    if (slider.valueAsNumber === last) show(0)
    setPlaying(!timer)
  }
  find(".controls").onkeydown = event => {
    if (!(event.key in STEPS_BY_KEY)) return
    event.preventDefault()
    stepBy(STEPS_BY_KEY[event.key])
  }
  stepBy(0)
  return () => setPlaying(false)
}
