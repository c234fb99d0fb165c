// Opens the menu that follows a data-menu button, and the reason behind a data-why button.
(() => {
  let reason, opener, wasOpen;

  const reasonFor = (button) => {
    if (!reason) {
      reason = Object.assign(document.createElement("div"), { className: "sx-because", popover: "auto", role: "note", tabIndex: -1, autofocus: true });
      document.body.append(reason);
    }
    const paragraph = Object.assign(document.createElement("strong"), { textContent: button.dataset.regulation });
    reason.replaceChildren(paragraph, button.dataset.why);
    return reason;
  };

  const place = (popover, button) => {
    const from = button.getBoundingClientRect(), { width, height } = popover.getBoundingClientRect();
    const within = (at, size, room) => `${Math.max(8, Math.min(at, room - size - 8))}px`;
    const left = from.left < innerWidth / 2 ? from.left : from.right - width;
    const top = from.bottom + height + 12 < innerHeight ? from.bottom + 4 : from.top - height - 4;
    popover.style.left = within(left, width, document.documentElement.clientWidth);
    popover.style.top = within(top, height, innerHeight);
  };

  const shown = () => document.querySelector(".sx-menu:popover-open, .sx-because:popover-open");

  // The browser closes a popover on the press, before the click could tell that it was open.
  document.addEventListener("pointerdown", () => (wasOpen = Boolean(shown())), true);
  document.addEventListener("keydown", () => (wasOpen = Boolean(shown())), true);

  document.addEventListener("click", (event) => {
    if (event.target.closest(".sx-menu a")) return shown()?.hidePopover();
    const button = event.target.closest("[data-menu], [data-why]");
    if (!button) return;
    shown()?.hidePopover();
    if (wasOpen && button === opener) return;
    const popover = "why" in button.dataset ? reasonFor(button) : button.nextElementSibling;
    opener?.setAttribute("aria-expanded", "false");
    opener = button;
    popover.showPopover();
    place(popover, button);
    button.setAttribute("aria-expanded", "true");
  });

  document.addEventListener("toggle", () => shown() || opener?.setAttribute("aria-expanded", "false"), true);
  document.addEventListener("scroll", () => shown() && place(shown(), opener), true);
  document.addEventListener("keydown", (event) => {
    // Tab leaves a reason from where it was opened, not from the end of the page.
    if (event.key === "Tab" && shown() && shown() === reason) reason.hidePopover();
  });
})();
