"""What the readers and the writers of documents share. See docs/data-format.md."""

from typing import Any

# A document has the lowest version that holds it, so that older releases open all that they can.
VERSION = 2
Json = dict[str, Any]
GENERATOR_DIGITS = 30
