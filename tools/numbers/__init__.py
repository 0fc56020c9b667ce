"""Trace each number in a notebook's prose to the output that it reports (docs/publishing.md)."""
