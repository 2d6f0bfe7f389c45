"""The vessel file, one module a TOML table: its keys, and what is built from them."""
