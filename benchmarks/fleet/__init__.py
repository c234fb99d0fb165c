"""A made-up fleet of any size: a thousand histories, and copies of them."""
