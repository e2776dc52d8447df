// Sliders only switch between frames that the Rust code drew. There is no mathematics here.
for (const range of document.querySelectorAll("figure input[type=range]")) {
  const figure = range.closest("figure");
  const frames = [...figure.querySelectorAll("img")];
  const show = () => {
    const current = frames[range.valueAsNumber];
    for (const frame of frames) frame.hidden = frame !== current;
    figure.querySelector("output").textContent = current.dataset.setting;
    range.setAttribute("aria-valuetext", current.dataset.setting);
  };
  range.addEventListener("input", show);
  // mdBook would take the arrow keys to turn the page.
  range.addEventListener("keydown", (event) => event.stopPropagation());
  range.hidden = false;
  show();
}

// Paper cannot unfold, so solutions are opened for printing and closed again afterwards.
addEventListener("beforeprint", () => {
  const folded = document.querySelectorAll("details.solution:not([open])");
  for (const solution of folded) solution.open = true;
  const refold = () => folded.forEach((solution) => (solution.open = false));
  addEventListener("afterprint", refold, { once: true });
});

// The print page has no sidebar, so it begins with a title and the contents.
if (location.pathname.endsWith("/print.html")) {
  const add = (parent, tag, properties) =>
    parent.appendChild(Object.assign(document.createElement(tag), properties));
  const front = Object.assign(document.createElement("header"), { className: "front" });
  add(front, "p", { className: "title", textContent: document.title });
  add(front, "p", { textContent: document.querySelector("meta[name=description]").content });
  const contents = add(front, "ul");
  for (const { id, textContent } of document.querySelectorAll("main h1")) {
    add(add(contents, "li"), "a", { href: `#${id}`, textContent });
  }
  document.querySelector("main").prepend(front);
}
