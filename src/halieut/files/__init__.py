"""Reading and writing: scenario files, tables, workbooks, NetCDF."""
