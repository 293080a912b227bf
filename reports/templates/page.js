"use strict";

// Filters the page by enterprise, zone and species, and sums up what is left in the calendar.

const filters = document.getElementById("filters");
const choiceLine = document.getElementById("shown");
const tonnesFormat = new Intl.NumberFormat(document.documentElement.lang, {
  minimumFractionDigits: 1,
  maximumFractionDigits: 1,
});

const findAll = (selector, root = document) => [...root.querySelectorAll(selector)];

// An element lists the numbers of its enterprises or fisheries, and so does an option. One of the element's must be in
// every option chosen. An element that has no such list passes.
function passes(numbers, selects) {
  if (numbers === undefined || selects.length === 0) return true;
  const isInEveryOption = (number) => selects.every((select) => select.value.split(" ").includes(number));
  return numbers.split(" ").some(isInEveryOption);
}

function applyFilters() {
  const chosen = findAll("select", filters).filter((select) => select.value !== "");
  const enterprises = chosen.filter((select) => select.name === "enterprise");
  const fisheries = chosen.filter((select) => select.name !== "enterprise");
  for (const item of findAll("[data-enterprise], [data-fishery]")) {
    item.hidden = !(passes(item.dataset.enterprise, enterprises) && passes(item.dataset.fishery, fisheries));
  }
  // Bars fade instead of vanishing: the vessel or the road is still busy on those days.
  for (const bar of findAll("[data-in-enterprise], [data-in-fishery]")) {
    const kept = passes(bar.dataset.inEnterprise, enterprises) && passes(bar.dataset.inFishery, fisheries);
    bar.classList.toggle("faded", !kept);
  }
  for (const group of findAll(".year tbody")) {
    group.hidden = !group.querySelector("tr:not(.owner, [hidden])");
  }
  // A total is the whole plan's, and would mislead under a part of its rows.
  for (const total of findAll("tfoot")) {
    total.hidden = Boolean(total.parentElement.querySelector("tbody tr[hidden]"));
  }
  describeChoice(chosen);
}

function describeChoice(selects) {
  const vessels = findAll("#calendar tr[data-enterprise]:not([hidden])");
  const bars = vessels.flatMap((row) => findAll("[data-catch]:not(.faded)", row));
  const catchTonnes = bars.reduce((sum, bar) => sum + Number(bar.dataset.catch), 0);
  const names = selects.map((select) => select.selectedOptions[0].text);
  choiceLine.hidden = selects.length === 0;
  choiceLine.querySelector("[data-names]").textContent = names.join(", ");
  choiceLine.querySelector("[data-vessels]").textContent = vessels.length;
  choiceLine.querySelector("[data-tonnes]").textContent = tonnesFormat.format(catchTonnes);
}

if (filters) {
  filters.hidden = false;
  filters.addEventListener("change", applyFilters);
}
