"""The yardstick: a list of 100 ships in Django's own admin, with nothing of ours around it."""
