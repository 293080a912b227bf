// The server holds the state and draws every screen. This sends it the planner's actions, one at a time.

const KEY = new URLSearchParams(location.search).get("key");
const view = { tab: location.hash.slice(1) };
const header = document.querySelector("header");
const main = document.querySelector("main");
let revision = null;
let turn = Promise.resolve();
let waiting = 0;

const address = (path, values = {}) => `${path}?${new URLSearchParams({ key: KEY, ...values })}`;

function refuse(text) {
  const line = document.getElementById("refusal");
  if (line) Object.assign(line, { textContent: text, hidden: false });
  else main.textContent = text;
}

function beat(state) {
  document.getElementById("saved-anew").hidden = !state.saved_anew;
  const progress = document.getElementById("progress");
  if (progress) progress.innerHTML = state.progress;
}

// What will find the same control again once the screen is redrawn.
function pathTo(control) {
  const own = ["data-do", "data-tab", "data-open", "data-stint", "name"].find((name) => control?.hasAttribute(name));
  return own && `${control.form?.id ? `#${control.form.id} ` : ""}${control.localName}[${own}="${control.getAttribute(own)}"]`;
}

// Most of a calendar is the same after an edit, and what stays in place need not be laid out again.
function patch(old, now) {
  if (old.isEqualNode(now)) return;
  const alike = old.cloneNode().isEqualNode(now.cloneNode()) && old.childNodes.length === now.childNodes.length;
  if (!alike || old.matches?.("svg, form")) return old.replaceWith(now);
  const children = [...now.childNodes];
  [...old.childNodes].forEach((child, i) => patch(child, children[i]));
}

function draw(state) {
  const drawn = document.createElement("template");
  drawn.innerHTML = state.html;
  const [wasOnStay, focused] = [document.activeElement.matches("[data-stay]"), pathTo(document.activeElement)];
  const settings = [...main.querySelectorAll(".toolbar [data-do] select, .panel[data-do] select")];
  Object.assign(header.dataset, drawn.content.querySelector("header").dataset);
  header.replaceChildren(...drawn.content.querySelector("header").childNodes);
  makeStaysReachable(drawn.content);
  const screen = drawn.content.querySelector("fieldset");
  if (drawings() && screen.querySelector("#drawings")) patch(main.firstChild, screen);
  else main.replaceChildren(screen);
  for (const old of settings) {
    const same = main.querySelector(`form[data-do=${old.form.dataset.do}] select[name=${old.name}]`);
    if (same) same.value = old.value;
  }
  if (location.hash !== `#${state.tab}`) scrollTo(0, 0);
  history.replaceState(null, "", `#${(view.tab = state.tab)}`);
  document.documentElement.lang = state.language;
  document.title = header.querySelector(".name").textContent;
  revision = state.revision;
  details.hidden = true;
  beat(state);
  calendarDrawn(wasOnStay);
  if (focused) document.querySelector(focused)?.focus({ preventScroll: true });
  if (state.refusal) refuse(state.refusal);
}

// Requests go in the order asked. One that fails leaves the page as it is, with the reason.
function inTurn(request) {
  document.body.setAttribute("aria-busy", ++waiting > 0);
  turn = turn.then(request).catch((error) => refuse(error instanceof TypeError ? header.dataset.offline : error.message));
  turn = turn.then(() => document.body.setAttribute("aria-busy", --waiting > 0));
}

async function ask(url, options) {
  const response = await fetch(url, options);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

const show = () => inTurn(async () => draw(await ask(address("screen", view))));

function act(action) {
  inTurn(async () => {
    const { then, ...values } = (typeof action === "function" ? action() : action) ?? {};
    if (!values.do) return;
    const state = await ask(address("act"), { method: "POST", body: JSON.stringify({ ...view, ...values, revision }) });
    if (!state.refusal) then?.();
    draw(state);
  });
}

function upload(file) {
  if (!file) return;
  if (file.size > Number(header.dataset.mostBytes)) return refuse(header.dataset.tooLarge);
  inTurn(async () => draw(await ask(address("upload", { name: file.name, revision, tab: "data" }), { method: "POST", body: file })));
}

function print(page) {
  document.querySelector("iframe")?.remove();
  const frame = Object.assign(document.createElement("iframe"), { src: address(page, { vessel: document.getElementById("captain").value }) });
  frame.style.cssText = "position: fixed; width: 0; height: 0; border: 0";
  frame.addEventListener("load", () => frame.contentWindow.print());
  document.body.append(frame);
}

document.addEventListener("click", (event) => {
  const button = event.target.closest("button");
  const own = { ...button?.dataset };
  if (own.study) view.study = own.study;
  if (own.do) act(own);
  else if (own.tab) (inTurn(() => (view.tab = own.tab)), show());
  else if (own.open) document.getElementById(own.open).showModal();
  else if (own.stint) editChosen(() => ({ do: own.stint }));
  else if (own.print) print(own.print);
  else if ("close" in own) button.closest("dialog").close();
});

document.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = event.target;
  const values = { ...form.dataset, ...Object.fromEntries(new FormData(form)) };
  if (values.study) view.study = values.study;
  if (form.id === "stint") editChosen(() => ({ do: "move", start: values.start, end: values.end }));
  else act(values);
});

document.addEventListener("change", ({ target }) => {
  if (target.id === "file") upload(target.files[0]);
  if (target.matches("#stint select")) editChosen(() => ({ do: "change_road", place: target.value }));
  if (target.matches("#pair select")) (Object.assign(view, Object.fromEntries(new FormData(target.form))), show());
});

document.addEventListener("keydown", (event) => {
  const action = { KeyZ: event.shiftKey ? "redo" : "undo", KeyY: "redo" }[event.code];
  if (!action || !(event.ctrlKey || event.metaKey) || event.target.matches("input")) return;
  event.preventDefault();
  act({ do: action });
});

for (const kind of ["dragover", "dragleave", "drop"]) {
  document.addEventListener(kind, (event) => {
    event.preventDefault();
    document.body.classList.toggle("dropping", kind === "dragover");
    if (kind === "drop") upload(event.dataTransfer.files[0]);
  });
}

// A job's progress, another tab's changes, and a workbook saved again.
async function listen() {
  try {
    const seen = revision;
    const state = waiting ? null : await ask(address("pulse"));
    if (state && seen === revision && !waiting) state.revision === revision ? beat(state) : show();
  } catch {
    refuse(header.dataset.offline);
  }
  setTimeout(listen, document.getElementById("progress") ? 300 : 1000);
}

show();
turn.then(listen);
