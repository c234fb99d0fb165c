"""The public page behind the QR code."""
