// Shows the value of the point nearest the pointer. Text is only ever set as text.
const tip = document.body.appendChild(Object.assign(document.createElement("div"), { id: "tip", hidden: true }));
for (const image of document.querySelectorAll("img[data-hover]")) {
  let chart;
  image.addEventListener("pointermove", (event) => {
    chart ??= JSON.parse(image.dataset.hover);
    const box = image.getBoundingClientRect();
    let nearest = { pixels: 40 };
    for (const [name, keys, unit, xs, ys, values] of chart.series) {
      xs.forEach((x, at) => {
        const [left, top] = [box.left + (x * box.width) / 1000, box.bottom - (ys[at] * box.height) / 1000];
        const pixels = Math.hypot(left - event.clientX, top - event.clientY);
        if (values[at] !== null && pixels < nearest.pixels) {
          const value = values[at].toLocaleString("en-US", { maximumSignificantDigits: 12 });
          nearest = { pixels, left, top, text: `${[name, chart.keys[keys][at]].filter(Boolean).join(", ")}: ${value}${unit}` };
        }
      });
    }
    tip.hidden = !nearest.text;
    tip.textContent = nearest.text ?? "";
    tip.style.left = `${Math.min(nearest.left + 10, innerWidth - tip.offsetWidth - 20)}px`;
    tip.style.top = `${nearest.top - tip.offsetHeight - 6}px`;
  });
  image.addEventListener("pointerleave", () => (tip.hidden = true));
}
addEventListener("beforeprint", () => document.querySelectorAll("details.prints").forEach((each) => (each.open = true)));
