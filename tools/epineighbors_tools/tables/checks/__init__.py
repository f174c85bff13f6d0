"""Stage 5: doubts. Each comes from the data, and names the option that settles it."""
