// Keeps a visit's surveys in step with its days. Without this script a button does the same.
(() => {
  const form = document.querySelector("[data-visit]"), lines = form.querySelector("[data-lines]");
  let timer, turns = 0;

  lines.addEventListener("click", (event) => {
    if (!event.target.closest("[data-all-passed]")) return;
    for (const result of lines.querySelectorAll("[data-credit=yes] [data-field=result] select")) {
      if (result.value === "not_held") result.value = "passed";
    }
  });

  form.querySelector("[data-days]").addEventListener("input", (event) => {
    if (event.target.name === "place") return;
    clearTimeout(timer);
    timer = setTimeout(async () => {
      const turn = ++turns, request = { method: "POST", body: new FormData(form), headers: { "X-Preview": "1" } };
      const response = await fetch(form.getAttribute("action"), request).catch(() => null);
      // If this fails, confirming shows the new list before anything is saved.
      const html = response?.status === 200 && !response.redirected ? await response.text() : "";
      if (!html || turn !== turns) return;
      lines.innerHTML = html;
      lines.dispatchEvent(new Event("sextant:shown", { bubbles: true }));
    }, 300);
  });
})();
