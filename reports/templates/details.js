"use strict";

// Shows the data-details of whatever is under the pointer. The workbench uses `details` and `showDetails` too.

const details = document.getElementById("details");

function showDetails(event) {
  const text = event.target.dataset?.details;
  details.hidden = !text;
  if (!text) return;
  details.textContent = text;
  const { clientWidth, clientHeight } = document.documentElement;
  const fitsBelow = event.clientY + details.offsetHeight + 24 < clientHeight;
  const left = Math.max(4, Math.min(event.clientX + 12, clientWidth - details.offsetWidth - 8));
  const top = fitsBelow ? event.clientY + 16 : event.clientY - details.offsetHeight - 10;
  details.style.transform = `translate(${left}px, ${top}px)`;
}

document.addEventListener("pointermove", showDetails);
document.addEventListener("pointerdown", showDetails);
document.addEventListener("scroll", () => (details.hidden = true));

// The calendar's month names stay in sight just under the header, whose height changes as it wraps.
new ResizeObserver(([header]) => {
  document.documentElement.style.setProperty("--header", `${header.target.offsetHeight}px`);
}).observe(document.querySelector("header"));
