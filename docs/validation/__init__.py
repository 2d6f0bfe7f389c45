"""The sections of validation.md, one module a topic."""
