"""What GNPy's JSON files and workbooks have in common."""
