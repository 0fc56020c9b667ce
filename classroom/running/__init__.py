"""Step 3: run the work, and keep the results."""
