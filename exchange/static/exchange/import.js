// Follows a running import, and shows its result once it has ended.
const card = document.querySelector("[data-progress]");

async function follow() {
  try {
    const response = await fetch(card.dataset.progress);
    // Signed out, or the upload is gone: the page itself will say so.
    if (response.redirected || response.status === 404) return location.reload();
    const step = await response.json();
    if (!step.busy) return location.reload();
    const bar = card.querySelector("progress");
    if (step.total) Object.assign(bar, { max: step.total, value: step.done });
    else bar.removeAttribute("value");
    card.querySelector("[role=status]").textContent = step.words;
  } catch {
    // The server may be restarting. Ask again.
  }
  setTimeout(follow, 600);
}

if (card) follow();

// Unfold takes every file input for its own widget, and fails on a plain one.
const keepFromUnfold = (event) => event.target.type === "file" && event.stopPropagation();
document.querySelector(".im-upload")?.addEventListener("change", keepFromUnfold, true);
