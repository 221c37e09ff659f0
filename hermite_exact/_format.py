"""What the readers and the writers of documents share. See docs/data-format.md."""

from typing import Any

VERSION = 1
Json = dict[str, Any]
GENERATOR_DIGITS = 30
