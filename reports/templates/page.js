"use strict";

const filters = document.getElementById("filters");
const shown = document.getElementById("shown");
const details = document.getElementById("details");
const tonnes = new Intl.NumberFormat(document.documentElement.lang, {
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
});

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// An element lists the numbers of its enterprises or zones. One that has no such list passes that filter.
const passes = (list, chosen) => chosen === "" || list === undefined || list.split(" ").includes(chosen);

function applyFilters() {
  const { enterprise, zone } = filters.elements;
  for (const item of all("[data-enterprise], [data-zone]")) {
    item.hidden = !(passes(item.dataset.enterprise, enterprise.value) && passes(item.dataset.zone, zone.value));
  }
  // Bars fade instead of vanishing: the vessel or the road is still busy on those days.
  for (const bar of all("[data-in-enterprise], [data-in-zone]")) {
    const chosen = passes(bar.dataset.inEnterprise, enterprise.value) && passes(bar.dataset.inZone, zone.value);
    bar.classList.toggle("faded", !chosen);
  }
  for (const group of all(".year tbody")) {
    group.hidden = !group.querySelector("tr:not(.owner, [hidden])");
  }
  // A total is the whole plan's, and would mislead under a part of its rows.
  for (const total of all("tfoot")) {
    total.hidden = Boolean(total.parentElement.querySelector("tbody tr[hidden]"));
  }
  describeChoice([enterprise, zone].filter((select) => select.value !== ""));
}

function describeChoice(selects) {
  const vessels = all("#calendar tr[data-enterprise]:not([hidden])");
  const bars = vessels.flatMap((row) => all("[data-catch]:not(.faded)", row));
  shown.hidden = selects.length === 0;
  shown.querySelector("[data-names]").textContent = selects.map((select) => select.selectedOptions[0].text).join(", ");
  shown.querySelector("[data-vessels]").textContent = vessels.length;
  shown.querySelector("[data-tonnes]").textContent = tonnes.format(
    bars.reduce((sum, bar) => sum + Number(bar.dataset.catch), 0),
  );
}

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

if (filters) {
  filters.hidden = false;
  filters.addEventListener("change", applyFilters);
}
document.addEventListener("pointermove", showDetails);
document.addEventListener("pointerdown", showDetails);
document.addEventListener("scroll", () => (details.hidden = true));

// The calendar's month names stay in sight just under the header, whose height changes as it wraps.
new ResizeObserver(([header]) => {
  document.documentElement.style.setProperty("--header", `${header.target.offsetHeight}px`);
}).observe(document.querySelector("header"));
