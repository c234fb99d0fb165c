"""The import in the browser: upload, mapping, preview, confirmation and progress."""
