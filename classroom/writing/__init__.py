"""Step 5: write the results, for the teacher, the students and the platform."""
