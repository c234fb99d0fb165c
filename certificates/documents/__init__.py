"""From records to stored, signed PDFs."""
