// A calendar beside each typed date, and a guard for what is typed into the checklist.
(() => {
  const MONTHS = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(" ");
  const NEXT_DIALOG = "sextant.next-dialog";
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  const iso = (text) => {
    const [day, name, year] = text.trim().split(/\s+/), month = MONTHS.indexOf(name) + 1;
    return month && /^\d{4}$/.test(year) ? `${year}-${`${month}`.padStart(2, "0")}-${day.padStart(2, "0")}` : "";
  };

  const addCalendar = (field) => {
    const holder = make("span", { className: "sx-day" }), picker = make("input", { type: "date" });
    // The field itself takes any date from the keyboard, so the button is for pointers only.
    const button = make("button", { type: "button", tabIndex: -1, ariaHidden: "true" });
    button.append(make("span", { className: "material-symbols-outlined", textContent: "calendar_month" }));
    field.replaceWith(holder);
    holder.append(field, picker, button);
    button.addEventListener("click", () => {
      picker.value = iso(field.value);
      picker.showPicker();
    });
    picker.addEventListener("change", () => {
      const [year, month, day] = picker.value.split("-").map(Number);
      field.value = picker.value && `${day} ${MONTHS[month - 1]} ${year}`;
      field.dispatchEvent(new Event("input", { bubbles: true }));
      if ("submit" in field.dataset) field.form.requestSubmit();
    });
  };

  for (const name of ["DOMContentLoaded", "sextant:shown"]) {
    document.addEventListener(name, () => document.querySelectorAll(":not(.sx-day) > input[data-day]").forEach(addCalendar));
  }

  // Unfold would write a chosen file's name into the nearest text field, whatever that is for.
  document.addEventListener("change", (event) => {
    if (event.target.type === "file" && event.target.closest(".sx-page, .sx-dialog")) event.stopPropagation();
  }, true);

  const unsaved = () => document.querySelector("form[data-unsaved=yes]");
  const mark = (value) => (event) => event.target.closest("form[data-unsaved]")?.setAttribute("data-unsaved", value);
  document.addEventListener("input", mark("yes"));
  document.addEventListener("submit", mark("no"));
  addEventListener("beforeunload", (event) => unsaved() && event.preventDefault());

  // A dialog judges the checklist as it is stored, so save first and open the dialog afterwards.
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[data-dialog]");
    if (!link || !unsaved()) return;
    event.preventDefault();
    sessionStorage.setItem(NEXT_DIALOG, link.getAttribute("href"));
    unsaved().requestSubmit();
  }, true);

  document.addEventListener("DOMContentLoaded", () => {
    const wanted = sessionStorage.getItem(NEXT_DIALOG);
    sessionStorage.removeItem(NEXT_DIALOG);
    if (!wanted || unsaved()) return;
    [...document.querySelectorAll("a[data-dialog]")].find((link) => link.getAttribute("href") === wanted)?.click();
  });
})();
