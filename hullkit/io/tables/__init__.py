"""Tables as people save them: cells, units, and one module a layout."""
