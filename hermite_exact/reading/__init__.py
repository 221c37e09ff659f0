"""Private layer: text, JSON and other libraries' objects, into exact values."""
