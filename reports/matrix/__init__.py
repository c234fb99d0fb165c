"""The fleet matrix: ships down, certificates across."""
