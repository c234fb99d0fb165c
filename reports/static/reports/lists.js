// The filters work without this. It keeps addresses short and suggests company names.
for (const form of document.querySelectorAll("form[data-filters]")) {
  form.addEventListener("formdata", ({ formData }) => {
    for (const [name, value] of [...formData]) if (value === "") formData.delete(name);
  });

  for (const input of form.querySelectorAll("input[data-suggest]")) {
    const names = form.appendChild(document.createElement("datalist"));
    names.id = `${input.id}-names`;
    input.setAttribute("list", names.id);
    let pause;
    input.addEventListener("input", () => {
      clearTimeout(pause);
      pause = setTimeout(async () => {
        const typed = input.value;
        const response = await fetch(`${input.dataset.suggest}?q=${encodeURIComponent(typed)}`);
        if (!response.ok || response.redirected) return;
        const found = await response.json();
        if (typed === input.value) names.replaceChildren(...found.names.map((n) => new Option(n)));
      }, 150);
    });
  }
}
