"""A made-up fleet of any size: a thousand histories, and copies of them."""

# All of them survey. The first also certifies, and so has the longest work queue.
STAFF, COORDINATORS = 20, 4
