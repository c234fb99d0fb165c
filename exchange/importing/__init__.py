"""Loading ships, certificates and surveys from a table, by the checks of the workflow."""
