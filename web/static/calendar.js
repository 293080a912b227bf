// Editing on the report's calendar, by pointer and by keyboard. Days count from 0 on 1 January.

const EDGE_PX = 7;
const DRAG_PX = 3;
let chosen = null; // {vessel, day}: it outlives a redrawing, where an element would not

const drawings = () => document.getElementById("drawings");
const yearDays = () => Number(drawings().dataset.days);
const dateOf = (day) => new Date(Date.UTC(drawings().dataset.year, 0, 1 + day)).toISOString().slice(0, 10);
const dayOf = (date) => Math.round((Date.parse(date) - Date.UTC(drawings().dataset.year, 0, 1)) / 864e5);
const inYear = (day) => Math.max(0, Math.min(yearDays() - 1, day));

// A bar is a stay on one road. Its stint, from start to end, may have more of them.
function stayOf(bar) {
  const [first, days, start, end] = bar.dataset.stay.split(" ").map(Number);
  return { bar, first, days, start, end, vessel: bar.closest("tr").dataset.vessel, place: bar.dataset.place };
}

function chosenStay(choice = chosen) {
  const bars = choice ? [...document.querySelectorAll(`#drawings [data-vessel="${choice.vessel}"] [data-stay]`)] : [];
  const around = bars.map(stayOf).filter((stay) => stay.first <= choice.day && choice.day < stay.first + stay.days);
  return around.find((stay) => stay.place === choice.place) ?? around[0];
}

function showChoice() {
  const form = document.getElementById("stint");
  if (!form) return;
  const stay = chosenStay();
  for (const bar of document.querySelectorAll("#drawings .chosen")) bar.classList.remove("chosen");
  form.hidden = !stay;
  document.getElementById("hint").hidden = Boolean(stay);
  if (!stay) return;
  stay.bar.classList.add("chosen");
  form.querySelector("b").textContent = stay.bar.closest("tr").querySelector("th").textContent;
  Object.assign(form.elements.start, { value: dateOf(stay.start) });
  Object.assign(form.elements.end, { value: dateOf(stay.end) });
  form.elements.place.value = stay.place;
  const pin = form.querySelector("[data-stint=pin]");
  pin.textContent = stay.bar.classList.contains("pinned") ? pin.dataset.off : pin.dataset.on;
}

function choose(stay) {
  chosen = stay && { vessel: stay.vessel, day: stay.first, place: stay.place };
  showChoice();
}

function makeStaysReachable(screen) {
  for (const bar of screen.querySelectorAll("#drawings [data-stay]")) {
    bar.setAttribute("tabindex", 0);
    bar.setAttribute("role", "button");
    bar.setAttribute("aria-label", bar.firstElementChild.dataset.details);
  }
}

function calendarDrawn(hadFocus) {
  showChoice();
  const kept = chosen;
  if (hadFocus) chosenStay()?.bar.focus({ preventScroll: true });
  chosen = kept;
}

// An edit is worked out when its turn comes, so that keys pressed in quick succession add up.
function editChosen(edit) {
  const choice = chosen; // another may have been chosen by then
  act(() => {
    const stay = chosenStay(choice);
    const change = stay && edit(stay);
    if (!change) return null;
    const day = change.start ? Math.max(dayOf(change.start), Math.min(dayOf(change.end), stay.first + dayOf(change.start) - stay.start)) : stay.first;
    const then = () => Object.assign(choice, { day, place: change.place ?? stay.place });
    return { vessel: stay.vessel, day: dateOf(stay.first), from_place: stay.place, ...change, then };
  });
}

function shifted(stay, startBy, endBy) {
  if (startBy === endBy) startBy = endBy = inYear(stay.end + inYear(stay.start + startBy) - stay.start) - stay.end;
  const start = Math.min(inYear(stay.start + startBy), startBy === endBy ? Infinity : stay.end);
  const end = Math.max(inYear(stay.end + endBy), start);
  return { start, end };
}

function moveTo(stay, { start, end }) {
  return (start !== stay.start || end !== stay.end) && { do: "move", start: dateOf(start), end: dateOf(end) };
}

function nextRoad(stay, step) {
  const fishery = stay.place.split(".")[0];
  const roads = [...document.forms.stint.elements.place.options].map((own) => own.value).filter((own) => own.startsWith(`${fishery}.`));
  return roads.length > 1 && { do: "change_road", place: roads.at((roads.indexOf(stay.place) + step) % roads.length) };
}

document.addEventListener("keydown", (event) => {
  if (!event.target.closest?.("#drawings [data-stay]") || event.altKey) return;
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
  const [toStart, toEnd] = [event.ctrlKey || event.metaKey, event.shiftKey];
  if (by) editChosen((stay) => moveTo(stay, shifted(stay, toEnd ? 0 : by, toStart ? 0 : by)));
  else if (step) editChosen((stay) => nextRoad(stay, step));
  else if (event.key === "Delete" || event.key === "Backspace") editChosen(() => ({ do: "delete" }));
  else if (event.code === "KeyP" && !toStart) editChosen(() => ({ do: "pin" }));
  else if (event.key === "Enter") document.forms.stint.elements.start.focus();
  else if (event.key === "Escape") (event.target.blur(), choose(null));
  else return;
  event.preventDefault();
});

document.addEventListener("focusin", (event) => {
  if (event.target.matches?.("#drawings [data-stay]")) choose(stayOf(event.target));
});

// Which end of its stint the pointer is on, as how far each end follows it.
function grip(stay, x) {
  const { left, right, width } = stay.bar.firstElementChild.getBoundingClientRect();
  const edge = Math.min(EDGE_PX, width / 3);
  if (x - left <= edge && stay.first === stay.start) return [1, 0];
  return right - x <= edge && stay.first + stay.days - 1 === stay.end ? [0, 1] : [1, 1];
}

document.addEventListener("pointermove", (event) => {
  const bar = event.target.closest?.("#drawings [data-stay]");
  if (bar && !event.buttons) bar.classList.toggle("edge", grip(stayOf(bar), event.clientX).includes(0));
});

function markDays(row, { start, end }) {
  const form = document.querySelector(row.dataset.vessel ? "#break_down form" : "#close form");
  if (row.dataset.vessel) form.elements.vessel.value = row.dataset.vessel;
  else form.elements.place.value = row.dataset.place;
  form.elements.start.value = dateOf(start);
  form.elements.end.value = dateOf(end);
  form.parentElement.showModal();
}

document.addEventListener("pointerdown", (down) => {
  const lane = down.button === 0 && down.target.closest?.("#drawings .lane");
  if (!lane) return;
  const bar = !down.shiftKey && down.target.closest("[data-stay]");
  const stay = bar ? stayOf(bar) : null;
  const follows = stay && grip(stay, down.clientX);
  const box = lane.getBoundingClientRect();
  const daysAt = (x) => ((x - box.left) / box.width) * yearDays();
  const ghost = document.createElementNS(lane.namespaceURI, "rect");
  const dragging = new AbortController();
  const until = { signal: dragging.signal };
  let span = null;
  choose(stay);
  dragging.signal.addEventListener("abort", () => ghost.remove());

  function drag(event) {
    if (!span && Math.abs(event.clientX - down.clientX) < DRAG_PX) return;
    const [from, to] = [down, event].map((own) => inYear(Math.floor(daysAt(own.clientX))));
    const by = Math.round(daysAt(event.clientX) - daysAt(down.clientX));
    span = stay ? shifted(stay, by * follows[0], by * follows[1]) : { start: Math.min(from, to), end: Math.max(from, to) };
    const across = (days) => `${(100 * days) / yearDays()}%`;
    const shape = { class: "ghost", x: across(span.start), width: across(span.end + 1 - span.start), height: "100%" };
    for (const [name, value] of Object.entries(shape)) ghost.setAttribute(name, value);
    lane.append(ghost);
    const dates = [span.start, span.end].map((day) => new Date(dateOf(day)).toLocaleDateString(document.documentElement.lang === "ru" ? "ru" : "sv", { timeZone: "UTC" }));
    showDetails({ target: { dataset: { details: dates.join(" – ") } }, clientX: event.clientX, clientY: event.clientY });
  }

  function drop() {
    dragging.abort();
    if (span && stay) editChosen((own) => moveTo(own, span));
    else if (span) markDays(lane.closest("tr"), span);
  }

  document.addEventListener("pointermove", drag, until);
  document.addEventListener("pointerup", drop, until);
  document.addEventListener("pointercancel", () => dragging.abort(), until);
  document.addEventListener("keydown", (event) => event.key === "Escape" && dragging.abort(), until);
});
