"""Signing in: passwords with a lock-out, two-factor codes and single sign-on."""
