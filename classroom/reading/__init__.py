"""Step 1: read the files, and add them to the class."""
