"""Files: the formats that users bring, one to a module, and the netCDF files that mesomer stores."""
