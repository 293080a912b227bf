// The server holds the state and draws every screen. This sends it the planner's actions, one at a time.
// It is served as one script after the report's details.js and calendar.js, and shares their names.

const KEY = new URLSearchParams(location.search).get("key");
const POLL_MS = 1000;
const POLL_DURING_JOB_MS = 300;
const header = document.querySelector("header");
const main = document.querySelector("main");

// What this browser tab looks at: the workbench's tab, the study, and the two plans that are compared.
const view = { tab: location.hash.slice(1) };
// The revision of the server's state that is drawn.
let revision = null;
// This settles when the last request in the queue is done.
let turn = Promise.resolve();
let queuedRequests = 0;

const address = (path, values = {}) => `${path}?${new URLSearchParams({ key: KEY, ...values })}`;

// Drawing

function showRefusal(text) {
  const line = document.getElementById("refusal");
  if (line) {
    line.textContent = text;
    line.hidden = false;
  } else {
    main.textContent = text; // No screen has been drawn yet.
  }
}

// Shows what can change without a new revision.
function showPulse(state) {
  document.getElementById("saved-anew").hidden = !state.saved_anew;
  const progress = document.getElementById("progress");
  if (progress) progress.innerHTML = state.progress;
}

// Returns a selector that will find the same control once the screen is redrawn, or null.
function selectorFor(control) {
  const attributes = ["data-do", "data-tab", "data-open", "data-stint", "name"];
  const attribute = attributes.find((name) => control?.hasAttribute(name));
  if (!attribute) return null;
  const inForm = control.form?.id ? `#${control.form.id} ` : "";
  return `${inForm}${control.localName}[${attribute}="${control.getAttribute(attribute)}"]`;
}

// Replaces only what differs. Most of a calendar is the same after an edit, and what stays need not be laid out again.
function patch(oldNode, newNode) {
  if (oldNode.isEqualNode(newNode)) return;
  const sameTag = oldNode.cloneNode().isEqualNode(newNode.cloneNode());
  const sameLength = oldNode.childNodes.length === newNode.childNodes.length;
  if (!sameTag || !sameLength || oldNode.matches?.("svg, form")) {
    oldNode.replaceWith(newNode);
    return;
  }
  const newChildren = [...newNode.childNodes];
  [...oldNode.childNodes].forEach((child, index) => patch(child, newChildren[index]));
}

function replaceHeader(newHeader) {
  Object.assign(header.dataset, newHeader.dataset);
  header.replaceChildren(...newHeader.childNodes);
}

// Puts in the new tab, and keeps the time to calculate that the planner has selected.
function replaceTab(newTab) {
  const oldSelects = [...main.querySelectorAll("form[data-do] select[name=seconds]")];
  makeStaysReachable(newTab);
  if (drawings() && newTab.querySelector("#drawings")) patch(main.firstChild, newTab);
  else main.replaceChildren(newTab);
  for (const oldSelect of oldSelects) {
    const newSelect = main.querySelector(`form[data-do=${oldSelect.form.dataset.do}] select[name=${oldSelect.name}]`);
    if (newSelect) newSelect.value = oldSelect.value;
  }
}

function draw(state) {
  const stayHadFocus = document.activeElement.matches("[data-stay]");
  const focusedControl = selectorFor(document.activeElement);
  const screen = document.createElement("template");
  screen.innerHTML = state.html;
  replaceHeader(screen.content.querySelector("header"));
  replaceTab(screen.content.querySelector("fieldset"));

  if (location.hash !== `#${state.tab}`) scrollTo(0, 0);
  view.tab = state.tab;
  history.replaceState(null, "", `#${state.tab}`);
  document.documentElement.lang = state.language;
  document.title = header.querySelector(".name").textContent;
  revision = state.revision;
  details.hidden = true;
  showPulse(state);
  restoreChoice(stayHadFocus);
  if (focusedControl) document.querySelector(focusedControl)?.focus({ preventScroll: true });
  if (state.refusal) showRefusal(state.refusal);
}

// Requests

function countRequests(change) {
  queuedRequests += change;
  document.body.setAttribute("aria-busy", queuedRequests > 0);
}

function showFailure(error) {
  const isOffline = error instanceof TypeError; // That is how fetch fails when nothing answers.
  showRefusal(isOffline ? header.dataset.offline : error.message);
}

// Runs requests in the order asked. One that fails leaves the page as it is, with the reason.
function inTurn(request) {
  countRequests(1);
  turn = turn
    .then(request)
    .catch(showFailure)
    .then(() => countRequests(-1));
}

async function fetchState(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

function redraw() {
  inTurn(async () => draw(await fetchState(address("screen", view))));
}

// `makeAction` is called when the action's turn comes. It gives {values, onAccepted}, or null to do nothing.
function actInTurn(makeAction) {
  inTurn(async () => {
    const action = makeAction();
    if (!action?.values.do) return;
    const body = JSON.stringify({ ...view, ...action.values, revision });
    const state = await fetchState(address("act"), { method: "POST", body });
    if (!state.refusal) action.onAccepted?.();
    draw(state);
  });
}

function act(values) {
  actInTurn(() => ({ values }));
}

function openTab(tab) {
  inTurn(() => {
    view.tab = tab; // Not sooner, or the answer to an earlier request would set it back.
  });
  redraw();
}

function upload(file) {
  if (!file) return;
  if (file.size > Number(header.dataset.mostBytes)) {
    showRefusal(header.dataset.tooLarge);
    return;
  }
  inTurn(async () => {
    const url = address("upload", { name: file.name, revision, tab: "data" });
    draw(await fetchState(url, { method: "POST", body: file }));
  });
}

// Prints the plan, the orders or the changed orders from a frame that cannot be seen.
function printReport(path, changed) {
  document.querySelector("iframe")?.remove();
  const frame = document.createElement("iframe");
  frame.src = address(path, changed ? { changed } : { vessel: document.getElementById("captain").value });
  frame.style.cssText = "position: fixed; width: 0; height: 0; border: 0";
  frame.addEventListener("load", () => frame.contentWindow.print());
  document.body.append(frame);
}

// Controls say what they do in their data- attributes.

const fieldsOf = (form) => Object.fromEntries(new FormData(form));

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  if (!button) return;
  const data = { ...button.dataset };
  if (data.study) view.study = data.study;
  if (data.do) act(data);
  else if (data.tab) openTab(data.tab);
  else if (data.open) document.getElementById(data.open).showModal();
  else if (data.stint) editChosen(() => ({ do: data.stint }));
  else if (data.print) printReport(data.print, data.changed);
  else if ("close" in data) button.closest("dialog").close();
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const values = { ...form.dataset, ...fieldsOf(form) };
  if (values.study) view.study = values.study;
  if (form.id === "stint") editChosen(() => ({ do: "move", start: values.start, end: values.end }));
  else act(values);
});

document.addEventListener("change", ({ target }) => {
  if (target.id === "file") {
    upload(target.files[0]);
  } else if (target.matches("#stint select")) {
    editChosen(() => ({ do: "change_road", place: target.value }));
  } else if (target.name === "objective") {
    act({ do: "objective", objective: target.value });
  } else if (target.matches("#pair select")) {
    Object.assign(view, fieldsOf(target.form));
    redraw();
  }
});

document.addEventListener("keydown", (event) => {
  if (event.code !== "KeyZ" && event.code !== "KeyY") return;
  if (!(event.ctrlKey || event.metaKey) || event.target.matches("input")) return;
  event.preventDefault();
  const isUndo = event.code === "KeyZ" && !event.shiftKey;
  act({ do: isUndo ? "undo" : "redo" });
});

for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", kind === "dragover");
    if (kind === "drop") upload(event.dataTransfer.files[0]);
  });
}

// Polling finds a job's progress, another tab's changes, and a workbook saved again.

async function checkPulse() {
  if (queuedRequests) return;
  const revisionWhenAsked = revision;
  const state = await fetchState(address("pulse"));
  if (queuedRequests || revision !== revisionWhenAsked) return; // An action has overtaken this answer.
  if (state.revision === revision) showPulse(state);
  else redraw();
}

async function poll() {
  try {
    await checkPulse();
  } catch {
    showRefusal(header.dataset.offline);
  }
  setTimeout(poll, document.getElementById("progress") ? POLL_DURING_JOB_MS : POLL_MS);
}

redraw();
turn.then(poll);
