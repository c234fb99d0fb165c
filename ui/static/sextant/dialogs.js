// Opens a link marked data-dialog in a modal, and keeps its consequences in step with its fields.
// Without this script the same links lead to full pages.
(() => {
  let modal, previewTimer, previews = 0;

  const ensureModal = () => {
    if (!modal) {
      modal = document.createElement("dialog");
      modal.className = "sx-dialog";
      modal.setAttribute("aria-labelledby", "sx-dialog-title");
      document.body.append(modal);
    }
    return modal;
  };

  const show = (html) => {
    ensureModal().innerHTML = html;
    if (!modal.open) modal.showModal();
    modal.dispatchEvent(new Event("sextant:shown", { bubbles: true }));
    const first = "input:not([type=hidden]), select, textarea, [type=submit]";
    (modal.querySelector("[aria-invalid=true]") || modal.querySelector(first))?.focus();
  };

  const send = (form, header, body = new FormData(form)) =>
    fetch(form.getAttribute("action"), { method: "POST", body, headers: { [header]: "1" } });

  const withoutFiles = (form) => new URLSearchParams([...new FormData(form)].filter(([, value]) => !(value instanceof File)));

  document.addEventListener("click", async (event) => {
    if (modal?.open && event.target.closest("[data-dialog-close]")) {
      event.preventDefault();
      modal.close();
    }
    const link = event.target.closest("a[data-dialog]");
    if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    const url = new URL(link.href);
    url.searchParams.set("next", location.pathname + location.search);
    const response = await fetch(url, { headers: { "X-Dialog": "1" } }).catch(() => null);
    if (response?.ok && !response.redirected) show(await response.text());
    else location.assign(url);
  });

  document.addEventListener("submit", async (event) => {
    const form = event.target;
    if (!modal?.contains(form)) return;
    event.preventDefault();
    form.querySelector("[type=submit]").disabled = true;
    const response = await send(form, "X-Dialog").catch(() => null);
    // A plain post shows the real error page, and Back returns to what was typed.
    if (!response?.ok || response.redirected) return form.submit();
    if (!response.headers.get("Content-Type").includes("json")) return show(await response.text());
    const target = new URL((await response.json()).goto, location);
    if (target.pathname + target.search === location.pathname + location.search) location.reload();
    else location.assign(target);
  });

  // A choice marked data-query decides which fields there are, so the form is fetched again for it.
  document.addEventListener("change", async (event) => {
    const choice = event.target, form = choice.closest("[data-dialog-form]");
    if (!form || !choice.dataset.query) return;
    const url = new URL(form.getAttribute("action"), location), wanted = choice.value;
    url.searchParams.set(choice.dataset.query, wanted);
    const response = await fetch(url, { headers: { "X-Dialog": "1" } }).catch(() => null);
    if (!response?.ok || response.redirected) return;
    const fresh = document.createRange().createContextualFragment(await response.text()).querySelector("form");
    if (choice.value !== wanted || !form.isConnected) return;
    for (const field of form.querySelectorAll("input:not([type=hidden]), textarea")) {
      const same = fresh.elements[field.name];
      if (same && field.type === "file") same.files = field.files;
      else if (same && field.value !== field.defaultValue) same.value = field.value;
    }
    form.replaceWith(fresh);
    fresh.dispatchEvent(new Event("sextant:shown", { bubbles: true }));
    fresh.elements[choice.name].focus();
    fresh.dispatchEvent(new Event("input", { bubbles: true }));
  });

  document.addEventListener("input", (event) => {
    const form = event.target.closest("[data-dialog-form]");
    if (!form) return;
    clearTimeout(previewTimer);
    previewTimer = setTimeout(async () => {
      const turn = ++previews;
      const response = await send(form, "X-Preview", withoutFiles(form)).catch(() => null);
      const html = response?.ok && !response.redirected ? await response.text() : "";
      if (turn === previews) form.querySelector("[data-consequences]").innerHTML = html;
    }, 250);
  });
})();
