"""The files of the labs. Each module has `recognises`, `read_data` and `file_bytes`."""
