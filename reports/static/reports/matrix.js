// "Print" opens the matrix laid out for printing, and this opens the browser's dialog on it.
if (document.querySelector(".sx-matrix[data-print]")) addEventListener("load", () => print());
