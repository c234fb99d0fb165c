"""Every change to a survey, a finding or a certificate. Each takes `actor` and `today`."""
