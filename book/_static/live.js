// Replace each still picture that has a live form. If this fails, the picture stays.

for (const data of document.querySelectorAll("script.live-figure")) {
  const spec = JSON.parse(data.textContent);
  const picture = data.nextElementSibling.querySelector("img");
  const still = picture.closest("a") ?? picture;
  const plot = document.createElement("div");
  plot.className = "plotly-graph-div";
  plot.tabIndex = 0;
  plot.setAttribute("role", "group");
  plot.setAttribute("aria-label", `${picture.alt} The arrow keys move the slider.`);
  still.after(plot);
  Plotly.newPlot(plot, spec).then(() => still.remove());

  plot.addEventListener("keydown", (event) => {
    const slider = plot.layout.sliders[0];
    const next = slider.active + { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (Number.isNaN(next)) return;
    event.preventDefault();
    event.stopPropagation(); // the theme would turn the page
    if (slider.steps[next]) Plotly.animate(plot, ...slider.steps[next].args);
  });
}
