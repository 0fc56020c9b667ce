"""Step 4: settle the marks, from the tests and the teacher's sheet."""
