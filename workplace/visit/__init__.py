"""The pages of a visit: booking it, its outcome, and its card on the ship's page."""
