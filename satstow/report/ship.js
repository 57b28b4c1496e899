// A bay is a few paths, not an element for each container, so the container under the pointer is looked up.
const cargo = JSON.parse(document.getElementById("cargo").textContent);

for (const [name, slots] of Object.entries(cargo.slots)) {
  const drawing = document.querySelector(`#${name} svg`);
  drawing.addEventListener("pointermove", (event) => {
    const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(drawing.getScreenCTM().inverse());
    const found = slots
      .filter(([x, y, width, height]) => x <= at.x && at.x < x + width && y <= at.y && at.y < y + height)
      .map(([, , , , id, ...phrases]) => `container ${id}\n` + phrases.map((n) => cargo.phrases[n]).join(""));
    if (found.length) show(drawing, found.join("\n\n"), event.clientX, event.clientY);
    else hide(drawing);
  });
  drawing.addEventListener("pointerleave", () => hide(drawing));
}

for (const bay of document.querySelectorAll("#overview .bay")) {
  const go = () => document.getElementById(`bay-${bay.dataset.bay}`)?.scrollIntoView();
  bay.addEventListener("click", go);
  bay.addEventListener("keydown", (event) => event.key === "Enter" && go());
}

// A violation's link rings all the containers that it links to.
for (const link of document.querySelectorAll(".violations a")) {
  link.addEventListener("click", () => {
    for (const ring of document.querySelectorAll(".ring")) ring.remove();
    for (const each of link.parentNode.querySelectorAll("a")) {
      const name = each.hash.slice(1), drawing = document.querySelector(`#${name} svg`);
      const found = cargo.slots[name]?.find((slot) => slot[4] === each.dataset.id);
      if (!found) continue;
      const [x, y, width, height] = found, ring = document.createElementNS(drawing.namespaceURI, "circle");
      const attributes = { class: "ring", cx: x + width / 2, cy: y + height / 2, r: 24 };
      for (const [key, value] of Object.entries(attributes)) ring.setAttribute(key, value);
      drawing.append(ring);
    }
  });
}
