// Edits the report's calendar, by pointer and by keyboard. Days count from 0 on 1 January.
// A bar is a stay: a run of days on one road. Its stint may have more of them.

const STAYS = "#drawings [data-stay]";
const EDGE_PX = 7;
const DRAG_PX = 3;
const DAY_MS = 24 * 60 * 60 * 1000;

// The chosen stay, as {vessel, day, place}. That outlives a redrawing, where an element would not.
let chosen = null;

const drawings = () => document.getElementById("drawings");
const yearDays = () => Number(drawings().dataset.days);
const dateOf = (day) => new Date(Date.UTC(drawings().dataset.year, 0, 1 + day)).toISOString().slice(0, 10);
const dayOf = (date) => Math.round((Date.parse(date) - Date.UTC(drawings().dataset.year, 0, 1)) / DAY_MS);
const clamp = (value, low, high) => Math.max(low, Math.min(high, value));
const withinYear = (day) => clamp(day, 0, yearDays() - 1);

// Choosing a stay

function stayOf(bar) {
  const [firstDay, days, stintStart, stintEnd] = bar.dataset.stay.split(" ").map(Number);
  const vessel = bar.closest("tr").dataset.vessel;
  return { bar, vessel, place: bar.dataset.place, firstDay, lastDay: firstDay + days - 1, stintStart, stintEnd };
}

// Finds a choice in the calendar as it is drawn now. Where stays overlap, the place tells them apart.
function findStay(choice) {
  if (!choice) return undefined;
  const bars = document.querySelectorAll(`#drawings [data-vessel="${choice.vessel}"] [data-stay]`);
  const onThatDay = [...bars].map(stayOf).filter((stay) => stay.firstDay <= choice.day && choice.day <= stay.lastDay);
  return onThatDay.find((stay) => stay.place === choice.place) ?? onThatDay[0];
}

// Outlines the chosen stay, and fills the footer's form with its stint.
function showChoice() {
  const form = document.getElementById("stint");
  if (!form) return;
  const stay = findStay(chosen);
  for (const bar of document.querySelectorAll("#drawings .chosen")) bar.classList.remove("chosen");
  form.hidden = !stay;
  document.getElementById("hint").hidden = Boolean(stay);
  if (!stay) return;
  stay.bar.classList.add("chosen");
  form.querySelector("b").textContent = stay.bar.closest("tr").querySelector("th").textContent;
  form.elements.start.value = dateOf(stay.stintStart);
  form.elements.end.value = dateOf(stay.stintEnd);
  form.elements.place.value = stay.place;
  const pinButton = form.querySelector("[data-stint=pin]");
  pinButton.textContent = stay.bar.classList.contains("pinned") ? pinButton.dataset.off : pinButton.dataset.on;
}

function choose(stay) {
  chosen = stay ? { vessel: stay.vessel, day: stay.firstDay, place: stay.place } : null;
  showChoice();
}

// Lets Tab and screen readers reach the stays.
function makeStaysReachable(screen) {
  for (const bar of screen.querySelectorAll(STAYS)) {
    bar.setAttribute("tabindex", 0);
    bar.setAttribute("role", "button");
    bar.setAttribute("aria-label", bar.firstElementChild.dataset.details);
  }
}

// Shows the choice again after a redrawing.
function restoreChoice(hadFocus) {
  showChoice();
  const choice = chosen;
  if (hadFocus) findStay(chosen)?.bar.focus({ preventScroll: true });
  chosen = choice; // Focusing chose the stay anew, but edits that wait their turn share this very object.
}

document.addEventListener("focusin", (event) => {
  if (event.target.matches?.(STAYS)) choose(stayOf(event.target));
});

// Editing the chosen stay

// Returns a day by which the stay can be found once the change is made.
function dayAfterChange(stay, change) {
  if (!change.start) return stay.firstDay;
  const shift = dayOf(change.start) - stay.stintStart;
  return clamp(stay.firstDay + shift, dayOf(change.start), dayOf(change.end));
}

// `changeFor` takes the stay and gives the action, or null. It is called only when the edit's turn comes, so that keys
// pressed in quick succession add up.
function editChosen(changeFor) {
  const choice = chosen; // Another may have been chosen by then.
  actInTurn(() => {
    const stay = findStay(choice);
    const change = stay ? changeFor(stay) : null;
    if (!change) return null;
    const day = dayAfterChange(stay, change);
    return {
      values: { vessel: stay.vessel, day: dateOf(stay.firstDay), from_place: stay.place, ...change },
      onAccepted() {
        choice.day = day;
        choice.place = change.place ?? stay.place;
      },
    };
  });
}

// Returns the days of the stay's stint with one part of it shifted: its "start", its "end" or the "whole".
// The stint stays within the year, and keeps at least one day.
function shifted(stay, part, days) {
  const { stintStart: start, stintEnd: end } = stay;
  if (part === "start") return { start: clamp(start + days, 0, end), end };
  if (part === "end") return { start, end: clamp(end + days, start, yearDays() - 1) };
  const shift = clamp(days, -start, yearDays() - 1 - end);
  return { start: start + shift, end: end + shift };
}

function moveTo(stay, { start, end }) {
  if (start === stay.stintStart && end === stay.stintEnd) return null;
  return { do: "move", start: dateOf(start), end: dateOf(end) };
}

// Steps round the roads of the stay's fishery. A place is written "fishery.road".
function nextRoad(stay, step) {
  const [fishery] = stay.place.split(".");
  const places = [...document.forms.stint.elements.place.options].map((option) => option.value);
  const roads = places.filter((place) => place.startsWith(`${fishery}.`));
  if (roads.length < 2) return null;
  return { do: "change_road", place: roads.at((roads.indexOf(stay.place) + step) % roads.length) };
}

// The keyboard

// An arrow moves a stint's start with Ctrl, its end with Shift, nothing with both, and else the whole.
function shiftByKey(event, days) {
  const withCtrl = event.ctrlKey || event.metaKey;
  if (withCtrl && event.shiftKey) return;
  let part = "whole";
  if (withCtrl) part = "start";
  if (event.shiftKey) part = "end";
  editChosen((stay) => moveTo(stay, shifted(stay, part, days)));
}

document.addEventListener("keydown", (event) => {
  if (!event.target.closest?.(STAYS) || event.altKey) return;
  if (event.key === "ArrowLeft" || event.key === "ArrowRight") {
    shiftByKey(event, event.key === "ArrowLeft" ? -1 : 1);
  } else if (event.key === "ArrowUp" || event.key === "ArrowDown") {
    editChosen((stay) => nextRoad(stay, event.key === "ArrowUp" ? -1 : 1));
  } else if (event.key === "Delete" || event.key === "Backspace") {
    editChosen(() => ({ do: "delete" }));
  } else if (event.code === "KeyP" && !event.ctrlKey && !event.metaKey) {
    editChosen(() => ({ do: "pin" }));
  } else if (event.key === "Enter") {
    document.forms.stint.elements.start.focus();
  } else if (event.key === "Escape") {
    event.target.blur();
    choose(null);
  } else {
    return;
  }
  event.preventDefault();
});

// The pointer

// Says which part of its stint the pointer would drag: the "start", the "end" or the "whole".
function partUnderPointer(stay, clientX) {
  const { left, right, width } = stay.bar.firstElementChild.getBoundingClientRect();
  const edge = Math.min(EDGE_PX, width / 3);
  if (clientX - left <= edge && stay.firstDay === stay.stintStart) return "start";
  if (right - clientX <= edge && stay.lastDay === stay.stintEnd) return "end";
  return "whole";
}

document.addEventListener("pointermove", (event) => {
  const bar = event.target.closest?.(STAYS);
  if (bar && !event.buttons) bar.classList.toggle("edge", partUnderPointer(stayOf(bar), event.clientX) !== "whole");
});

// Opens the dialog for a breakdown on a vessel's row, or for a closure on a road's, with those days filled in.
function offerMark(row, { start, end }) {
  let form;
  if (row.dataset.vessel) {
    form = document.querySelector("#break_down form");
    form.elements.vessel.value = row.dataset.vessel;
  } else {
    form = document.querySelector("#close form");
    form.elements.place.value = row.dataset.place;
  }
  form.elements.start.value = dateOf(start);
  form.elements.end.value = dateOf(end);
  form.parentElement.showModal();
}

// Stretches the outline that follows a drag over those days.
function placeGhost(ghost, { start, end }) {
  const shareOfYear = (days) => `${(100 * days) / yearDays()}%`;
  ghost.setAttribute("class", "ghost");
  ghost.setAttribute("x", shareOfYear(start));
  ghost.setAttribute("width", shareOfYear(end + 1 - start));
  ghost.setAttribute("height", "100%");
}

// Shows the dates by the pointer, in the report's tooltip.
function showDates({ start, end }, { clientX, clientY }) {
  const locale = document.documentElement.lang === "ru" ? "ru" : "sv"; // Swedish dates are written as ISO's are.
  const dates = [start, end].map((day) => new Date(dateOf(day)).toLocaleDateString(locale, { timeZone: "UTC" }));
  showDetails({ target: { dataset: { details: dates.join(" – ") } }, clientX, clientY });
}

// Dragging a stay moves or stretches its stint. Dragging across other days, or with Shift, marks them.
document.addEventListener("pointerdown", (press) => {
  const lane = press.target.closest?.("#drawings .lane");
  if (press.button !== 0 || !lane) return;
  const bar = press.shiftKey ? null : press.target.closest("[data-stay]");
  const stay = bar ? stayOf(bar) : null;
  const part = stay ? partUnderPointer(stay, press.clientX) : null;
  const box = lane.getBoundingClientRect();
  const daysAt = (clientX) => ((clientX - box.left) / box.width) * yearDays();
  const ghost = document.createElementNS(lane.namespaceURI, "rect");
  const dragging = new AbortController();
  let span = null; // It stays null as long as the press may be a click.
  choose(stay);

  function spanAt(clientX) {
    if (stay) return shifted(stay, part, Math.round(daysAt(clientX) - daysAt(press.clientX)));
    const pressedDay = withinYear(Math.floor(daysAt(press.clientX)));
    const pointedDay = withinYear(Math.floor(daysAt(clientX)));
    return { start: Math.min(pressedDay, pointedDay), end: Math.max(pressedDay, pointedDay) };
  }

  function drag(event) {
    if (!span && Math.abs(event.clientX - press.clientX) < DRAG_PX) return;
    span = spanAt(event.clientX);
    placeGhost(ghost, span);
    lane.append(ghost);
    showDates(span, event);
  }

  function drop() {
    dragging.abort();
    if (!span) return;
    if (stay) editChosen((current) => moveTo(current, span));
    else offerMark(lane.closest("tr"), span);
  }

  function cancelOnEscape(event) {
    if (event.key === "Escape") dragging.abort();
  }

  const whileDragging = { signal: dragging.signal };
  dragging.signal.addEventListener("abort", () => ghost.remove());
  document.addEventListener("pointermove", drag, whileDragging);
  document.addEventListener("pointerup", drop, whileDragging);
  document.addEventListener("pointercancel", () => dragging.abort(), whileDragging);
  document.addEventListener("keydown", cancelOnEscape, whileDragging);
});
