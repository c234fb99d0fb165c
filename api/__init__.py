"""The REST API under /api/v1/. It reads through `visible_to` and writes through the services."""
