// Adds and removes the rows of a technical file's lists: engines, tanks, cranes and so on.
document.addEventListener("click", (event) => {
  const button = event.target.closest("[data-add-row], [data-remove-row]");
  if (!button) return;
  const group = button.closest("[data-rows]");
  const rows = () => [...group.querySelectorAll("[data-row]")];
  const inputs = (row) => [...row.querySelectorAll("input, select")];
  const clear = (row) =>
    inputs(row).forEach((input) => {
      input.value = "";
      input.removeAttribute("aria-invalid");
    });

  let focused = rows()[0];
  if ("addRow" in button.dataset) {
    focused = focused.cloneNode(true);
    clear(focused);
    button.before(focused);
  } else if (rows().length > 1) {
    button.closest("[data-row]").remove();
    focused = rows()[0];
  } else {
    clear(focused);
  }
  rows().forEach((row, number) =>
    inputs(row).forEach((input) => (input.name = input.name.replace(/-\d+-/, `-${number}-`))),
  );
  group.querySelector("[data-add-row]").hidden = rows().length >= Number(group.dataset.rows);
  inputs(focused)[0].focus();
  group.dispatchEvent(new Event("input", { bubbles: true }));
});
