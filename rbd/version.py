"""The versions of the product and of its JSON output."""

VERSION = "1.0.0"
JSON_FORMAT = 1
