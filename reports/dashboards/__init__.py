"""Charts whose every number opens the list that it counts."""
