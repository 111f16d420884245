"""Problems in cells: the editor's table, CSV and XLSX."""
