"""The frame of every page: dialogs, base templates, styles and template tags."""
