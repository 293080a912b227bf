"use strict";

const filters = document.getElementById("filters");
const shown = document.getElementById("shown");
const tonnes = new Intl.NumberFormat(document.documentElement.lang, {
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
});

const all = (selector, root = document) => [...root.querySelectorAll(selector)];

// An element lists the numbers of its enterprises or fisheries, and so does an option. One of the element's must be in
// every option chosen. An element that has no such list passes.
function passes(list, selects) {
  if (list === undefined || selects.length === 0) return true;
  return list.split(" ").some((number) => selects.every((select) => select.value.split(" ").includes(number)));
}

function applyFilters() {
  const chosen = all("select", filters).filter((select) => select.value !== "");
  const owners = chosen.filter((select) => select.name === "enterprise");
  const fisheries = chosen.filter((select) => select.name !== "enterprise");
  for (const item of all("[data-enterprise], [data-fishery]")) {
    item.hidden = !(passes(item.dataset.enterprise, owners) && passes(item.dataset.fishery, fisheries));
  }
  // Bars fade instead of vanishing: the vessel or the road is still busy on those days.
  for (const bar of all("[data-in-enterprise], [data-in-fishery]")) {
    const kept = passes(bar.dataset.inEnterprise, owners) && passes(bar.dataset.inFishery, fisheries);
    bar.classList.toggle("faded", !kept);
  }
  for (const group of all(".year tbody")) {
    group.hidden = !group.querySelector("tr:not(.owner, [hidden])");
  }
  // A total is the whole plan's, and would mislead under a part of its rows.
  for (const total of all("tfoot")) {
    total.hidden = Boolean(total.parentElement.querySelector("tbody tr[hidden]"));
  }
  describeChoice(chosen);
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

if (filters) {
  filters.hidden = false;
  filters.addEventListener("change", applyFilters);
}
