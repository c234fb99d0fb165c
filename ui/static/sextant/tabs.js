// Turns the links in a data-tabs list into tabs. The address names a tab, or anything inside one.
// Without this script the style sheet shows the panel that holds the :target.
document.addEventListener("DOMContentLoaded", () => {
  const list = document.querySelector("[data-tabs]");
  if (!list) return;
  const tabs = [...list.querySelectorAll("a")];
  const panelOf = (tab) => document.getElementById(tab.hash.slice(1));

  const select = (chosen) => {
    for (const tab of tabs) {
      tab.setAttribute("aria-selected", tab === chosen);
      tab.tabIndex = tab === chosen ? 0 : -1;
      panelOf(tab).classList.toggle("sx-selected", tab === chosen);
    }
  };

  const choose = (tab) => {
    history.replaceState(null, "", tab.hash);
    select(tab);
    tab.focus();
  };

  const followAddress = () => {
    const target = document.getElementById(location.hash.slice(1));
    const tab = tabs.find((each) => panelOf(each).contains(target));
    if (!tab) return location.hash || select(tabs[0]);
    select(tab);
    if (target === panelOf(tab)) return;
    for (let part = target; (part = part?.closest("details")); part = part.parentElement) part.open = true;
    target.scrollIntoView();
  };

  list.role = "tablist";
  for (const tab of tabs) {
    const panel = panelOf(tab);
    Object.assign(tab, { role: "tab", id: `${panel.id}-label` }).setAttribute("aria-controls", panel.id);
    Object.assign(panel, { role: "tabpanel", tabIndex: 0 }).setAttribute("aria-labelledby", tab.id);
  }
  select(tabs[0]);
  followAddress();
  addEventListener("hashchange", followAddress);

  list.addEventListener("click", (event) => {
    const tab = event.target.closest("a");
    if (!tab || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    choose(tab);
  });

  list.addEventListener("keydown", (event) => {
    const at = tabs.indexOf(event.target);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1, " ": at }[event.key];
    if (to === undefined || event.altKey) return;
    event.preventDefault();
    choose(tabs.at(to % tabs.length));
  });
});
