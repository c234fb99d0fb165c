"""What is due: derived from the records, for one day or for storing."""
