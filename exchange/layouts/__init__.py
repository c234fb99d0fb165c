"""Turning the layouts of offices' lists into plain rows, before any rule is applied."""
