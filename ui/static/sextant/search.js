// Suggests ships as their name is typed. "/" goes to the box, and the arrow keys to a ship.
document.addEventListener("DOMContentLoaded", () => {
  const form = document.querySelector(".sx-search");
  if (!form) return;
  const box = form.elements.q, list = form.querySelector(".sx-suggestions");
  let timer, asked = 0;

  const suggest = async () => {
    const turn = ++asked, text = box.value.trim();
    const url = `${form.action}?${new URLSearchParams({ q: text })}`;
    const response = text && (await fetch(url, { headers: { "X-Suggest": "1" } }).catch(() => null));
    const html = response?.ok && !response.redirected ? await response.text() : "";
    if (turn !== asked) return;
    list.innerHTML = html;
    list.hidden = !html;
  };

  box.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(suggest, 150);
  });

  form.addEventListener("keydown", (event) => {
    const stops = [box, ...(list.hidden ? [] : list.querySelectorAll("a"))];
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      stops.at((stops.indexOf(document.activeElement) + step) % stops.length).focus();
    } else if (event.key === "Escape") {
      box.focus();
      list.hidden = true;
    }
  });

  for (const name of ["click", "focusin"]) {
    document.addEventListener(name, (event) => form.contains(event.target) || (list.hidden = true));
  }

  document.addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target.closest("input, textarea, select, dialog")) return;
    event.preventDefault();
    box.focus();
    box.select();
  });
});
