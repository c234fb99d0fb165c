"""Yearly fuel reports, CII ratings and corrective plans."""
