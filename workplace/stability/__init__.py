"""The pages on which GZ curves are entered, judged and shown."""
