"""Step 2: set each student's work into the master."""
