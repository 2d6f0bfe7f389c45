"""One module a topic: its tables, its plots and its section of the report."""
