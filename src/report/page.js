"use strict";
const table = document.getElementById("patterns");
const headings = [...table.tHead.lastElementChild.cells];
const rows = [...table.tBodies[0].rows];
const byName = new Intl.Collator("en", { numeric: true }).compare;

function sortBy(heading) {
  const column = heading.cellIndex;
  const order = heading.getAttribute("aria-sort");
  const ascending = order ? order === "descending" : column === 0;
  const text = (row) => row.cells[column].textContent;
  const number = (row) => Number(text(row).replaceAll(",", ""));
  const compare = column === 0 ? (a, b) => byName(text(a), text(b)) : (a, b) => number(a) - number(b);
  rows.sort((a, b) => (ascending ? compare(a, b) : compare(b, a)));
  table.tBodies[0].replaceChildren(...rows);
  headings.forEach((other) => other.removeAttribute("aria-sort"));
  heading.setAttribute("aria-sort", ascending ? "ascending" : "descending");
}

function search(query) {
  const wanted = query.trim().toLowerCase();
  rows.forEach((row) => (row.hidden = !row.cells[0].textContent.toLowerCase().includes(wanted)));
  const shown = rows.filter((row) => !row.hidden).length;
  document.getElementById("shown").value = wanted ? `${shown} of ${rows.length}` : "";
}

function choose(row) {
  const drawings = (of) => document.getElementById(of.dataset.drawings);
  const before = table.querySelector(".chosen");
  before.classList.remove("chosen");
  drawings(before).hidden = true;
  row.classList.add("chosen");
  drawings(row).hidden = false;
  drawings(row).scrollIntoView({ block: "nearest" });
}

async function copyLocus(button) {
  const locus = button.parentElement.querySelector(".locus");
  getSelection().selectAllChildren(locus);
  try {
    await navigator.clipboard.writeText(locus.textContent);
    button.textContent = "Copied";
  } catch {
    // Browsers withhold the clipboard from some pages.
    button.textContent = "Selected";
  }
  setTimeout(() => (button.textContent = "Copy"), 1500);
}

headings.forEach((heading) => heading.addEventListener("click", () => sortBy(heading)));
rows.forEach((row) => row.addEventListener("click", () => choose(row)));
document.querySelectorAll(".copy").forEach((button) => button.addEventListener("click", () => copyLocus(button)));
document.getElementById("search").addEventListener("input", (event) => search(event.target.value));
