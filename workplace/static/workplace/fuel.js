// A step for many reports goes on by itself, a few ships at a time.
document.querySelector("form[data-continue]")?.requestSubmit();
