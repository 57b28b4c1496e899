// Shows an item's details at once, for the pointer or the keyboard. Without scripts, the browser's own tooltip does.
const box = document.getElementById("details");

function show(group, details, x, y) {
  box.textContent = details;
  box.hidden = false;
  box.style.left = Math.max(0, Math.min(x + 14, innerWidth - box.offsetWidth - 8)) + "px";
  box.style.top = Math.max(0, Math.min(y + 14, innerHeight - box.offsetHeight - 8)) + "px";
  group.classList.add("pointed");
}

function hide(group) {
  box.hidden = true;
  group.classList.remove("pointed");
}

for (const title of document.querySelectorAll("svg g > title")) {
  const group = title.parentNode;
  const details = title.textContent;
  title.remove();
  group.setAttribute("aria-label", details);
  group.setAttribute("tabindex", "0");
  group.addEventListener("pointermove", (event) => show(group, details, event.clientX, event.clientY));
  group.addEventListener("focus", () => {
    const place = group.getBoundingClientRect();
    show(group, details, place.left + place.width / 2, place.top + place.height / 2);
  });
  for (const type of ["pointerleave", "blur"]) group.addEventListener(type, () => hide(group));
}
document.querySelector("svg > title")?.remove();
