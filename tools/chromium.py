"""Find the browser that prints the PDF and runs the site's tests."""

import os
import shutil

PROGRAMS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


def find_chromium() -> str | None:
    """The browser that CHROMIUM names, or else the first on PATH, or else None."""
    if named := os.environ.get("CHROMIUM"):
        if not shutil.which(named):
            raise FileNotFoundError(f"CHROMIUM is set to {named}, which is not a program.")
        return shutil.which(named)
    return next(filter(None, map(shutil.which, PROGRAMS)), None)
